package dev.ambit.agent.runtime;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Whoever added a future's stage. An executor of the application's is given the stage in that one's
 * context, like any other task, so its own wrappers run inside that context and have the last word.
 * The stage enters the context itself only if no hook has.
 */
public class StageOwner {
  private static final ThreadLocal<@Nullable StageOwner> SUBMITTING = new ThreadLocal<>();
  private static volatile boolean anyYet;

  private final Object captured;
  private volatile @Nullable Thread carriedTo;

  /** A capture that was made while a stage was being submitted. */
  static final class Capture {
    final StageOwner stage;
    final Object captured;

    private Capture(StageOwner stage, Object captured) {
      this.stage = stage;
      this.captured = captured;
    }

    void entered() {
      stage.carriedTo = Thread.currentThread();
    }
  }

  protected StageOwner(Object captured) {
    this.captured = captured;
  }

  static Object marked(Object captured) {
    StageOwner stage = anyYet ? SUBMITTING.get() : null;
    return stage == null ? captured : new Capture(stage, captured);
  }

  /** Returns the executor to give this stage to. The JDK's own put nothing around a task. */
  public final Executor on(Executor executor) {
    if (!Engines.inUse() || CodeOrigins.isJdks(executor.getClass())) {
      return executor;
    }
    anyYet = true;
    return new Executor() {
      @Override
      public void execute(Runnable task) {
        StageOwner outer = SUBMITTING.get();
        SUBMITTING.set(StageOwner.this);
        try {
          OwnedTask.execute(executor, task, captured);
        } finally {
          SUBMITTING.set(outer);
        }
      }
    };
  }

  /** Returns what to leave, or null if the thread is in this context already. */
  protected final Engines.@Nullable PerEngine enter() {
    if (anyYet && SUBMITTING.get() == this) {
      SUBMITTING.set(null); // the executor is running it in place
      return null;
    }
    return carriedTo == Thread.currentThread() ? null : Engines.enter(captured);
  }
}
