package dev.ambit.concurrent;

import dev.ambit.Frame;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** An {@link Executor} that wraps each task in a {@link Hop}. */
class HopExecutor<E extends Executor> implements Executor {
  final E delegate;
  final Propagation propagation;

  HopExecutor(E delegate, Propagation propagation) {
    this.delegate = delegate;
    this.propagation = propagation;
  }

  @Override
  public final void execute(Runnable task) {
    try (Frame frame = propagation.submitting()) {
      delegate.execute(hop(task));
    }
  }

  final Runnable hop(Runnable task) {
    return Hop.of(propagation.context(), task);
  }

  final <T extends @Nullable Object> Callable<T> hop(Callable<T> task) {
    return propagation.context().wrap(task);
  }

  @Override
  public final String toString() {
    return (propagation == Propagation.CURRENT ? "wrap(" : "detached(") + delegate + ")";
  }
}
