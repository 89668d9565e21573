package dev.ambit;

import dev.ambit.internal.BridgedState;
import dev.ambit.internal.EngineAccess;
import org.jspecify.annotations.Nullable;

/** Lends package-private parts of {@link Context} to the rest of Ambit. */
final class ContextAccess extends EngineAccess<Context> {
  @Override
  public boolean hasAgent() {
    return AgentLink.isTaken();
  }

  @Override
  public Context bindings() {
    return Context.current();
  }

  @Override
  public @Nullable BridgedState bridgedOf(Context context) {
    return context.bridged;
  }

  @Override
  public Context withBridged(Context context, @Nullable BridgedState state) {
    return context.withBridged(state);
  }

  @Override
  public boolean shareBindings(Context one, Context other) {
    return one.sharesBindingsWith(other);
  }
}
