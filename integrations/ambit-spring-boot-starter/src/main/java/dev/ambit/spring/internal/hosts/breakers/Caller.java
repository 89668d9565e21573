package dev.ambit.spring.internal.hosts.breakers;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.Operation;
import dev.ambit.spring.internal.executors.Arrival;
import org.jspecify.annotations.Nullable;

/** The context of one call, for the parts of it that a breaker runs on other threads. */
final class Caller {
  private final Context context;
  private volatile @Nullable Thread waiting = Thread.currentThread();

  Caller(Context context) {
    this.context = context;
  }

  /** Runs a part of the call. One that the caller's own thread runs is left as it is. */
  <R extends @Nullable Object, X extends Throwable> R run(Operation<R, X> part) throws X {
    return waiting == Thread.currentThread()
        ? part.call()
        : requireNonNull(Arrival.ADDING.contextFor(context)).call(part);
  }

  /** From now on, the caller's thread may be another's. */
  void returned() {
    waiting = null;
  }
}
