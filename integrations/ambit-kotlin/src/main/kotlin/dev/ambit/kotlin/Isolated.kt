package dev.ambit.kotlin

import dev.ambit.Context
import dev.ambit.lazy.Isolated
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.channelFlow
import kotlinx.coroutines.withContext

/** Runs each iteration of this sequence on a strand of its own, begun from the current context. */
public fun <T> Sequence<T>.isolated(): Sequence<T> {
  val start = Context.capture()
  return Sequence { start.enter().use { Isolated.iterator(iterator()) } }
}

/**
 * Runs each collection of this flow on a strand of its own, begun from the current context. The
 * producer is a coroutine of its own, so it may be one element ahead of the collector.
 */
public fun <T> Flow<T>.isolated(): Flow<T> {
  val start = Context.capture()
  return channelFlow { withContext(ambitContext(start)) { this@isolated.collect { send(it) } } }
    .buffer(Channel.RENDEZVOUS)
}
