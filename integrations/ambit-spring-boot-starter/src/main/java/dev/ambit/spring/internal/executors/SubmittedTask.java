package dev.ambit.spring.internal.executors;

import dev.ambit.hold.internal.HeldContext;
import java.lang.ref.Cleaner;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * The future that a pool makes for {@code submit}. It releases its request as soon as it is
 * cancelled.
 */
final class SubmittedTask<V> extends FutureTask<V> {
  private volatile Cleaner.@Nullable Cleanable hold;

  SubmittedTask(Callable<V> task) {
    super(task);
  }

  void holding(HeldContext held) {
    hold = held.abandoner();
  }

  void release() {
    Cleaner.Cleanable own = hold;
    hold = null;
    if (own != null) {
      own.clean();
    }
  }

  /** This changes nothing for a task that has started, which releases its own. */
  @Override
  protected void done() {
    release();
  }
}
