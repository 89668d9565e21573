package dev.ambit.internal;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the engine lends to the rest of Ambit. It is set when {@code Context} is loaded, which keeps
 * this package from depending on that.
 *
 * @param <C> {@code Context}
 */
public abstract class EngineAccess<C> {
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable EngineAccess<?> instance;

  /** Tells the agent when the calling thread is starting work that serves everybody. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable BooleanSupplier handsOverNothing;

  /** Holds the calling thread's scopes for the agent, and returns how to release them, or null. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable Supplier<@Nullable Runnable> holder;

  /** Is told of each exception that leaves a callback frame, while that is still current. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile @Nullable Consumer<Throwable> frameFailing;

  /** Whether Reactor gives each operator the context that its pipeline carries. */
  @SuppressWarnings("NonFinalStaticField")
  public static volatile boolean reactorRestores;

  /** Tells whether the agent has taken this engine on. */
  public abstract boolean hasAgent();

  /** Returns the calling thread's bindings. Their bridged state may be stale. */
  public abstract C bindings();

  public abstract @Nullable BridgedState bridgedOf(C context);

  public abstract C withBridged(C context, @Nullable BridgedState state);

  public abstract boolean shareBindings(C one, C other);
}
