package dev.ambit.internal;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the engine lends to integrations, and hides from users. */
public final class Engine {
  /** Enters a context's bindings, and leaves bridged state alone. Set when the engine is loaded. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable UnaryOperator<Object> enterBindings;

  private Engine() {}
}
