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

  private record Entered(Context earlier, Scope scope) {}

  @SuppressWarnings("MustBeClosedChecker") // by restore
  private static final class Carrier implements Bridge<Context, Entered> {
    @Override
    public @Nullable Context capture() {
      Context current = Context.current();
      return current == Context.root() ? null : current;
    }

    @Override
    public Entered install(@Nullable Context state) {
      return new Entered(Context.current(), (state == null ? Context.root() : state).makeCurrent());
    }

    @Override
    public void restore(Entered entered) {
      entered.scope.close();
      // That does nothing if the work left a scope of its own open.
      if (Context.current() != entered.earlier) {
        entered.earlier.makeCurrent();
      }
    }
  }
}
