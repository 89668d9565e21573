package dev.ambit.concurrent;

import dev.ambit.Frame;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** An {@link Executor} that wraps each task in a {@link Hop}. */
class HopExecutor<E extends Executor> implements Executor {
  final E delegate;
  final Cargo cargo;

  HopExecutor(E delegate, Cargo cargo) {
    this.delegate = delegate;
    this.cargo = cargo;
  }

  @Override
  public final void execute(Runnable task) {
    try (Frame frame = cargo.submitting()) {
      delegate.execute(hop(task));
    }
  }

  final Runnable hop(Runnable task) {
    return Hop.of(cargo.context(), task);
  }

  final <T extends @Nullable Object> Callable<T> hop(Callable<T> task) {
    return cargo.context().wrap(task);
  }

  @Override
  public final String toString() {
    return (cargo == Cargo.CURRENT ? "wrap(" : "detached(") + delegate + ")";
  }
}
