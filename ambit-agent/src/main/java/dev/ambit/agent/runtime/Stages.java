package dev.ambit.agent.runtime;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Wraps the function of each stage of a CompletableFuture, in the context of whoever adds it. */
@SuppressWarnings("overloads") // called from generated code, by descriptor
public final class Stages {
  private Stages() {}

  // A null is passed on, for the future to refuse.

  public static @Nullable Runnable wrap(@Nullable Runnable action) {
    return action == null ? null : new Unary(action);
  }

  public static @Nullable Supplier<?> wrap(@Nullable Supplier<?> supplier) {
    return supplier == null ? null : new Unary(supplier);
  }

  public static @Nullable Function<?, ?> wrap(@Nullable Function<?, ?> function) {
    return function == null ? null : new Unary(function);
  }

  public static @Nullable Consumer<?> wrap(@Nullable Consumer<?> consumer) {
    return consumer == null ? null : new Unary(consumer);
  }

  public static @Nullable BiFunction<?, ?, ?> wrap(@Nullable BiFunction<?, ?, ?> function) {
    return function == null ? null : new Binary(function);
  }

  public static @Nullable BiConsumer<?, ?> wrap(@Nullable BiConsumer<?, ?> consumer) {
    return consumer == null ? null : new Binary(consumer);
  }

  /** Is called only through the interface that it was given as. */
  @SuppressWarnings("unchecked")
  private static final class Unary
      implements Runnable, Supplier<Object>, Function<Object, Object>, Consumer<Object> {
    private final Object captured = Engines.capture();
    private final Object body;

    Unary(Object body) {
      this.body = body;
    }

    @Override
    public void run() {
      Engines.run(captured, (Runnable) body);
    }

    @Override
    public Object get() {
      Engines.Parts entered = Engines.enter(captured);
      try {
        return ((Supplier<Object>) body).get();
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public Object apply(Object value) {
      Engines.Parts entered = Engines.enter(captured);
      try {
        return ((Function<Object, Object>) body).apply(value);
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public void accept(Object value) {
      Engines.Parts entered = Engines.enter(captured);
      try {
        ((Consumer<Object>) body).accept(value);
      } finally {
        Engines.leave(entered);
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static final class Binary
      implements BiFunction<Object, Object, Object>, BiConsumer<Object, Object> {
    private final Object captured = Engines.capture();
    private final Object body;

    Binary(Object body) {
      this.body = body;
    }

    @Override
    public Object apply(Object first, Object second) {
      Engines.Parts entered = Engines.enter(captured);
      try {
        return ((BiFunction<Object, Object, Object>) body).apply(first, second);
      } finally {
        Engines.leave(entered);
      }
    }

    @Override
    public void accept(Object first, Object second) {
      Engines.Parts entered = Engines.enter(captured);
      try {
        ((BiConsumer<Object, Object>) body).accept(first, second);
      } finally {
        Engines.leave(entered);
      }
    }
  }
}
