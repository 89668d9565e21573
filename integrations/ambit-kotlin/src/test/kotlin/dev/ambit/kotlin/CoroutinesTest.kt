package dev.ambit.kotlin

import dev.ambit.Context
import dev.ambit.ContextVar
import dev.ambit.slf4j.MdcBridge
import dev.ambit.spi.Bridges
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.flow.zip
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.slf4j.MDC

class CoroutinesTest {
  private val v = ContextVar.withDefault("v", "")

  private fun grow(by: String): String = (v.get() + by).also { v.set(it) }

  @AfterEach
  fun `the thread is clean`() {
    assertThat(Context.capture().asMap()).isEmpty()
  }

  @Test
  fun `writes and frames survive suspension and changes of dispatcher`() {
    val results =
      runBlocking(Dispatchers.Default + ambitContext()) {
        List(50) { number ->
            async {
              grow("$number")
              repeat(100) {
                withContext(Dispatchers.IO) { grow("a") }
                withContext(CoroutineName("same thread")) {
                  yield()
                  grow("b")
                }
                v.bind("inner").use { yield() }
              }
              v.get()
            }
          }
          .awaitAll()
      }
    assertThat(results).isEqualTo(List(50) { "$it" + "ab".repeat(100) })
  }

  @Test
  fun `children get copies, however they start`() {
    runBlocking(ambitContext()) {
      grow("parent")
      val children =
        listOf(
          async { grow("-1") },
          async(Dispatchers.Unconfined) { grow("-2") },
          async(start = CoroutineStart.UNDISPATCHED) { grow("-3") },
          async(ambitContext(Context.empty())) { grow("-4") },
        )
      grow("-later")
      assertThat(children.awaitAll()).containsExactly("parent-1", "parent-2", "parent-3", "-4")
      assertThat(v.get()).isEqualTo("parent-later")
    }
  }

  @Test
  fun `an id added to the MDC after login is there after a suspension, and not in a sibling`() {
    Bridges.register(MdcBridge.instance())
    try {
      runBlocking(Dispatchers.Default + ambitContext()) {
        MDC.put("request", "7")
        val both =
          listOf("ada", null).map { user ->
            async {
              user?.let { MDC.put("user", it) }
              delay(10)
              MDC.getCopyOfContextMap()
            }
          }
        assertThat(both.awaitAll())
          .containsExactly(mapOf("request" to "7", "user" to "ada"), mapOf("request" to "7"))
      }
    } finally {
      Bridges.unregister(MdcBridge.instance())
    }
  }

  @Test
  fun `an isolated sequence keeps its own values for each iteration`() {
    val dots = v.bind("p").use { sequence { while (true) yield(grow(".")) }.isolated() }
    repeat(2) {
      assertThat(dots.take(2).map { it + v.get() }.toList()).containsExactly("p.", "p..")
    }
  }

  @Test
  fun `an isolated flow and its collector keep their own values, and cleanup is the producer's`() {
    val events = mutableListOf<String>()
    val source = flow {
      try {
        while (true) emit(grow("."))
      } finally {
        events += "cleanup in " + v.get().first()
      }
    }
    val dots = v.bind("p").use { source.isolated() }
    runBlocking(ambitContext()) { dots.take(2).collect { events += "$it to " + grow("c") } }
    assertThat(events).containsExactly("p. to c", "p.. to cc", "cleanup in p")
  }

  private val growing = flow {
    repeat(2) {
      emit(grow("+"))
      delay(1)
    }
  }

  private fun bound(value: String) = ambitContext(Context.empty().with(v, value))

  @Test
  fun `flowOn with another dispatcher gives the producer its own values`() {
    runBlocking(bound("collector")) {
      assertThat(growing.flowOn(Dispatchers.IO + bound("p")).map { "$it ${v.get()}" }.toList())
        .containsExactly("p+ collector", "p++ collector")
    }
  }

  @Test
  fun `flowOn with an element alone is refused, whether or not the collector has one`() {
    for (collector in listOf(bound("collector"), CoroutineName("no element"))) {
      assertThatThrownBy { runBlocking(collector) { growing.flowOn(bound("p")).toList() } }
        .hasMessageEndingWith("Use flow.isolated() instead.")
    }
  }

  @Test
  fun `operators that switch context without a coroutine keep the collector's strand`() {
    runBlocking(Dispatchers.Default + bound("c")) {
      assertThat(growing.flowOn(CoroutineName("named")).toList()).containsExactly("c+", "c++")
      val zipped = growing.zip(flowOf(1, 2).onEach { delay(1) }) { grown, _ -> grown }
      assertThat(zipped.onEach { yield() }.toList()).containsExactly("c+++", "c++++")
    }
  }
}
