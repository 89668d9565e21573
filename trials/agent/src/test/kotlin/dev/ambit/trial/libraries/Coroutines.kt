package dev.ambit.trial.libraries

import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext

/** Coroutines that know nothing of Ambit. */
object Coroutines {
    private val scope = CoroutineScope(Dispatchers.Default)

    @JvmStatic
    fun launch(callback: Runnable) {
        scope.launch { callback.run() }
    }

    @JvmStatic
    fun suspendFirst(callback: Runnable) {
        scope.launch {
            delay(1)
            withContext(Dispatchers.IO) { callback.run() }
        }
    }

    /** Resumes those who wait for it on the thread that completes it. */
    class Awaited {
        private val value = CompletableDeferred<Unit>()

        fun await(callback: Runnable) {
            scope.launch(Dispatchers.Unconfined) {
                value.await()
                callback.run()
            }
        }

        fun complete() {
            value.complete(Unit)
        }
    }
}
