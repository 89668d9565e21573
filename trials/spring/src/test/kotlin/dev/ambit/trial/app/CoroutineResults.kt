package dev.ambit.trial.app

import java.util.function.Supplier
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController

@RestController
class CoroutineResults(private val probes: Supplier<Runnable>) {
  @GetMapping("/result/suspend")
  suspend fun suspending(): String {
    val probe = probes.get()
    delay(5)
    return coroutineScope { async(Dispatchers.IO) { probe.run() }.await().toString() }
  }

  @GetMapping("/result/flow")
  fun flowing(): Flow<String> {
    val probe = probes.get()
    return flow {
      delay(5)
      probe.run()
      emit("done")
    }
  }
}
