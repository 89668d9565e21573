package dev.ambit.opentelemetry;

import dev.ambit.spi.Bridge;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import org.jspecify.annotations.Nullable;

/** Carries OpenTelemetry's context, so that spans keep their parent. */
public final class OpenTelemetryBridge {
  private static final Bridge<?, ?> INSTANCE = new Carrier();

  private OpenTelemetryBridge() {}

  /** Returns the bridge, for {@link dev.ambit.spi.Bridges#register}. */
  public static Bridge<?, ?> instance() {
    return INSTANCE;
  }

  private static final class Carrier implements Bridge<Context, Scope> {
    @Override
    public @Nullable Context capture() {
      Context current = Context.current();
      return current == Context.root() ? null : current;
    }

    @Override
    @SuppressWarnings("MustBeClosedChecker") // by restore
    public Scope install(@Nullable Context state) {
      return (state == null ? Context.root() : state).makeCurrent();
    }

    @Override
    public void restore(Scope earlier) {
      earlier.close();
    }
  }
}
