package dev.ambit.kotlin

import dev.ambit.Context
import dev.ambit.ContextVar
import dev.ambit.Frame
import java.util.concurrent.TimeUnit
import java.util.concurrent.locks.ReentrantLock
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CopyableThreadContextElement
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.DelicateCoroutinesApi
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job

/**
 * Returns an element that gives a coroutine a strand of its own, begun from [start].
 *
 * Its writes and open frames survive suspension and `withContext`. A child started by `launch` or
 * `async` gets a copy of the context as it is then.
 */
public fun ambitContext(start: Context = Context.capture()): CoroutineContext.Element =
  StrandElement(start)

@OptIn(DelicateCoroutinesApi::class, ExperimentalCoroutinesApi::class)
private class StrandElement(start: Context) : CopyableThreadContextElement<Frame> {
  companion object Key : CoroutineContext.Key<StrandElement> {
    /** Tells whose strand is on top of the thread. */
    private val OWNER = ContextVar.withDefault<Any>("ambit.coroutine", Unit)

    private const val HAND_OVER_SECONDS = 5L
  }

  private val identity = Any()
  private val strand = start.with(OWNER, identity).strand()

  /** A coroutine may resume on one thread before the last has quite let go of it. */
  private val handOver = ReentrantLock()

  override val key: CoroutineContext.Key<*>
    get() = Key

  override fun updateThreadContext(context: CoroutineContext): Frame {
    if (handOver.isHeldByCurrentThread && OWNER.get() === identity) return Frame {}
    check(!isAddedByFlowOn(context)) {
      "flowOn cannot take ambitContext(...) unless it also changes the dispatcher: the thread would " +
        "keep the producer's values while it is suspended. Use flow.isolated() instead."
    }
    if (handOver.isHeldByCurrentThread || !takeOver()) return strand.snapshot().enter()
    val entry = runCatching(strand::enter).onFailure { handOver.unlock() }.getOrThrow()
    return Frame {
      try {
        entry.close()
      } finally {
        handOver.unlock()
      }
    }
  }

  /** Such a `flowOn` makes no coroutine, and does not restore the thread when it suspends. */
  private fun isAddedByFlowOn(context: CoroutineContext): Boolean =
    (context[Job] as? CoroutineScope)?.coroutineContext?.get(Key) !== this &&
      StackWalker.getInstance().walk { frames ->
        frames
          .dropWhile {
            !it.className.endsWith(".ThreadContextKt") || it.methodName != "updateThreadContext"
          }
          .skip(1)
          .limit(1)
          .anyMatch { it.className == "kotlinx.coroutines.flow.internal.ChannelFlowKt" }
      }

  /** Gives up if two running coroutines share this element, rather than hold a thread for ever. */
  private fun takeOver(): Boolean {
    var interrupted = false
    try {
      while (true) {
        try {
          return handOver.tryLock() || handOver.tryLock(HAND_OVER_SECONDS, TimeUnit.SECONDS)
        } catch (_: InterruptedException) {
          interrupted = true
        }
      }
    } finally {
      if (interrupted) Thread.currentThread().interrupt()
    }
  }

  override fun restoreThreadContext(context: CoroutineContext, oldState: Frame) = oldState.close()

  override fun copyForChild() = StrandElement(strand.snapshot())

  override fun mergeForChild(overwritingElement: CoroutineContext.Element): CoroutineContext =
    (overwritingElement as StrandElement).copyForChild()

  override fun toString() = "ambitContext($strand)"
}
