/** Hops: executors, futures and threads that carry the context to another thread. */
@NullMarked
package dev.ambit.concurrent;

import org.jspecify.annotations.NullMarked;
