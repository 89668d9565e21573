package dev.ambit.baggage;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.internal.CaptureReason;
import dev.ambit.spi.Bridge;
import dev.ambit.spi.Bridges;
import dev.ambit.spi.internal.Captures;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where an application keeps a listed value. */
sealed interface Place<T> {
  /** Returns null if the calling thread has no value. */
  @Nullable T get();

  /** Returns a context like {@code context} in which it has {@code value}. */
  Context put(Context context, T value);

  record Variable<T>(ContextVar<T> variable) implements Place<T> {
    @Override
    public @Nullable T get() {
      return variable.isBound() ? variable.get() : null;
    }

    @Override
    public Context put(Context context, T value) {
      return context.with(variable, value);
    }
  }

  /** State of the thread's own, which a context holds through a bridge. */
  record OnThread<T>(Bridge<?, ?> bridge, Supplier<@Nullable T> reader, Consumer<T> writer)
      implements Place<T> {
    public OnThread {
      Bridges.register(bridge);
    }

    @Override
    public @Nullable T get() {
      return reader.get();
    }

    @Override
    public Context put(Context context, T value) {
      Bridges.register(bridge); // an application that had registered it first may have stopped
      return context.call(
          () -> {
            writer.accept(value);
            return Captures.withBridged(context, CaptureReason.RELAY);
          });
    }
  }
}
