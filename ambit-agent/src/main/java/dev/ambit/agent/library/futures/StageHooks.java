package dev.ambit.agent.library.futures;

import static dev.ambit.agent.hook.Place.REPLACE_ARGUMENT;

import dev.ambit.agent.hook.Argument;
import dev.ambit.agent.hook.Hook;
import dev.ambit.agent.hook.Library;
import dev.ambit.agent.hook.Place;
import dev.ambit.agent.hook.Result;
import dev.ambit.agent.runtime.Engines;
import dev.ambit.agent.runtime.Ownership;
import dev.ambit.agent.runtime.StageOwner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Wraps the function of each stage of a CompletableFuture, in the context of whoever adds it. */
// Essential, because a stage that is left alone runs as whoever completes its future.
@Library(value = StageHooks.FUTURE, essential = true)
public final class StageHooks {
  static final String FUTURE = "java.util.concurrent.CompletableFuture";

  private StageHooks() {}

  // These three come first, and so run once the function has been wrapped.

  @Hook(
      type = FUTURE,
      method = {
        "uniApplyStage",
        "uniAcceptStage",
        "uniRunStage",
        "uniWhenCompleteStage",
        "uniHandleStage",
        "uniExceptionallyStage",
        "uniComposeExceptionallyStage",
        "uniComposeStage",
        "asyncSupplyStage",
        "asyncRunStage"
      },
      at = REPLACE_ARGUMENT)
  public static @Nullable Executor afterOne(
      @Argument @Nullable Executor executor, @Argument(1) @Nullable Object function) {
    return executor != null && function instanceof StageOwner owner ? owner.on(executor) : executor;
  }

  @Hook(
      type = FUTURE,
      method = {
        "biApplyStage",
        "biAcceptStage",
        "biRunStage",
        "orApplyStage",
        "orAcceptStage",
        "orRunStage"
      },
      at = REPLACE_ARGUMENT)
  public static @Nullable Executor afterTwo(
      @Argument @Nullable Executor executor, @Argument(2) @Nullable Object function) {
    return afterOne(executor, function);
  }

  @Hook(type = FUTURE, method = "completeAsync(Supplier, Executor)", at = REPLACE_ARGUMENT)
  public static @Nullable Executor completing(
      @Argument @Nullable Executor executor, @Argument(0) @Nullable Object function) {
    return afterOne(executor, function);
  }

  @Hook(
      type = FUTURE,
      method = {
        "uniApplyStage",
        "uniAcceptStage",
        "uniRunStage",
        "uniWhenCompleteStage",
        "uniHandleStage",
        "uniExceptionallyStage",
        "uniComposeExceptionallyStage",
        "uniComposeStage",
        "asyncSupplyStage",
        "asyncRunStage"
      },
      at = Place.EXIT)
  public static void addedAfterOne(
      @Result CompletableFuture<?> stage, @Argument(1) Object function) {
    if (function instanceof StageOwner owner) {
      owner.holdUntil(stage);
    }
  }

  @Hook(
      type = FUTURE,
      method = {
        "biApplyStage",
        "biAcceptStage",
        "biRunStage",
        "orApplyStage",
        "orAcceptStage",
        "orRunStage"
      },
      at = Place.EXIT)
  public static void addedAfterTwo(
      @Result CompletableFuture<?> stage, @Argument(2) Object function) {
    addedAfterOne(stage, function);
  }

  // A null is passed on, for the future to refuse.

  @Hook(
      type = FUTURE,
      method = {"uniRunStage", "biRunStage", "orRunStage"},
      at = REPLACE_ARGUMENT)
  public static @Nullable Runnable wrapRunnable(@Argument @Nullable Runnable action) {
    return action == null ? null : new Unary(action);
  }

  @Hook(
      type = FUTURE,
      method = {"asyncSupplyStage", "completeAsync(Supplier, Executor)"},
      at = REPLACE_ARGUMENT)
  public static @Nullable Supplier<?> wrapSupplier(@Argument @Nullable Supplier<?> supplier) {
    return supplier == null ? null : job(supplier);
  }

  @Hook(type = FUTURE, method = "asyncRunStage", at = REPLACE_ARGUMENT)
  public static @Nullable Runnable wrapJob(@Argument @Nullable Runnable action) {
    return action == null ? null : job(action);
  }

  /** A library may start its own housekeeping, or a loop, this way too. */
  private static Unary job(Object body) {
    return new Unary(body, Ownership.contextOfJob(body, Engines.capture()));
  }

  @Hook(
      type = FUTURE,
      method = {
        "uniApplyStage",
        "uniExceptionallyStage",
        "uniComposeExceptionallyStage",
        "uniComposeStage",
        "orApplyStage"
      },
      at = REPLACE_ARGUMENT)
  public static @Nullable Function<?, ?> wrapFunction(@Argument @Nullable Function<?, ?> function) {
    return function == null ? null : new Unary(function);
  }

  @Hook(
      type = FUTURE,
      method = {"uniAcceptStage", "orAcceptStage"},
      at = REPLACE_ARGUMENT)
  public static @Nullable Consumer<?> wrapConsumer(@Argument @Nullable Consumer<?> consumer) {
    return consumer == null ? null : new Unary(consumer);
  }

  @Hook(
      type = FUTURE,
      method = {"uniHandleStage", "biApplyStage"},
      at = REPLACE_ARGUMENT)
  public static @Nullable BiFunction<?, ?, ?> wrapBiFunction(
      @Argument @Nullable BiFunction<?, ?, ?> function) {
    return function == null ? null : new Binary(function);
  }

  @Hook(
      type = FUTURE,
      method = {"uniWhenCompleteStage", "biAcceptStage"},
      at = REPLACE_ARGUMENT)
  public static @Nullable BiConsumer<?, ?> wrapBiConsumer(
      @Argument @Nullable BiConsumer<?, ?> consumer) {
    return consumer == null || consumer instanceof StageOwner.Release
        ? consumer
        : new Binary(consumer);
  }

  /** Is called only through the interface that it was given as. */
  @SuppressWarnings({"unchecked", "overloads"})
  private static final class Unary extends StageOwner
      implements Runnable, Supplier<Object>, Function<Object, Object>, Consumer<Object> {
    private final Object body;

    Unary(Object body) {
      this(body, ofStage(body));
    }

    Unary(Object body, Object captured) {
      super(captured);
      this.body = body;
    }

    @Override
    public void run() {
      Engines.PerEngine entered = enter();
      try {
        ((Runnable) body).run();
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public Object get() {
      Engines.PerEngine entered = enter();
      try {
        return ((Supplier<Object>) body).get();
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public Object apply(Object value) {
      Engines.PerEngine entered = enter();
      try {
        return ((Function<Object, Object>) body).apply(value);
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public void accept(Object value) {
      Engines.PerEngine entered = enter();
      try {
        ((Consumer<Object>) body).accept(value);
      } finally {
        Engines.leave(entered);
      }
    }
  }

  @SuppressWarnings({"unchecked", "overloads"})
  private static final class Binary extends StageOwner
      implements BiFunction<Object, Object, Object>, BiConsumer<Object, Object> {

    private final Object body;

    Binary(Object body) {
      super(ofStage(body));
      this.body = body;
    }

    @Override
    public Object apply(Object first, Object second) {
      Engines.PerEngine entered = enter();
      try {
        return ((BiFunction<Object, Object, Object>) body).apply(first, second);
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public void accept(Object first, Object second) {
      Engines.PerEngine entered = enter();
      try {
        ((BiConsumer<Object, Object>) body).accept(first, second);
      } finally {
        Engines.leave(entered);
      }
    }
  }
}
