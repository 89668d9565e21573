package dev.ambit.agent.runtime;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whoever added a future's stage. An executor of the application's is given the stage in that one's
 * context, like any other task, so its own wrappers run inside that context and have the last word.
 * The stage enters the context itself only if no hook has.
 */
public class StageOwner {
  private static final ThreadLocal<@Nullable StageOwner> SUBMITTING = new ThreadLocal<>();
  private static final List<Class<?>> FUNCTIONS =
      List.of(
          Runnable.class,
          Callable.class,
          Supplier.class,
          Function.class,
          Consumer.class,
          BiFunction.class,
          BiConsumer.class);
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

  /**
   * Returns the context for a stage that the calling thread is adding. A library's own may go on to
   * serve others.
   */
  protected static Object ofStage(Object function) {
    Origin origin = CodeOrigins.of(function.getClass());
    boolean callers =
        origin != Origin.SHARED
            && (origin != Origin.LIBRARY || Inference.inUse.runsOneCallback(function, FUNCTIONS));
    if (Explanations.areOn() && Engines.capture() != Engines.NOTHING) {
      Explanations.give(
          function, callers, "it is a stage, and " + CodeOrigins.why(function.getClass()));
    }
    return callers ? Engines.capture() : Engines.unowned();
  }

  /**
   * Holds the adder's request open until {@code stage} is complete, whether or not its function
   * runs.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // releasing cannot fail
  public final void holdUntil(CompletableFuture<?> stage) {
    // A subclass may refuse to be asked, as a minimal stage does.
    Runnable release =
        stage.getClass() == CompletableFuture.class && stage.isDone()
            ? null
            : Engines.hold(captured);
    if (release != null) {
      CompletableFuture.allOf(stage).whenComplete(new Release(release));
    }
  }

  /** The agent's own stage, which is not wrapped. */
  public static final class Release implements BiConsumer<@Nullable Object, @Nullable Throwable> {
    private final Runnable hold;

    private Release(Runnable hold) {
      this.hold = hold;
    }

    @Override
    public void accept(@Nullable Object value, @Nullable Throwable failure) {
      hold.run();
    }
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
