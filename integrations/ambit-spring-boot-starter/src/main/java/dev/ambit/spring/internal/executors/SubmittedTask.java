package dev.ambit.spring.internal.executors;

import dev.ambit.hold.internal.HeldContext;
import java.lang.ref.Cleaner;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The future that a pool makes for {@code submit}. It releases its request as soon as it is
 * cancelled.
 */
final class SubmittedTask<V> extends FutureTask<V> implements BooleanSupplier {
  private final boolean replaces;
  private volatile Cleaner.@Nullable Cleanable hold;

  /**
   * @param work what {@code task} runs
   */
  SubmittedTask(Callable<V> task, Object work) {
    super(task);
    replaces = work instanceof CarriedTask carried && carried.getAsBoolean();
  }

  /** Tells the agent whether it can leave this task alone. */
  @Override
  public boolean getAsBoolean() {
    return replaces;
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
