package dev.ambit;

import dev.ambit.internal.BridgedState;
import dev.ambit.internal.EngineAccess;
import dev.ambit.internal.InstalledBridges;
import dev.ambit.internal.Log;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Offers this copy of the engine to the agent, if there is one. They share only JDK types, and the
 * agent holds the offer weakly, so a web application with its own copy can still be unloaded.
 */
@SuppressWarnings("overloads") // andThen is never called
final class AgentLink
    implements Supplier<@Nullable Object>,
        Function<@Nullable Object, Object>,
        Consumer<Object>,
        Predicate<@Nullable Object>,
        Callable<@Nullable Runnable> {
  /** Keeps the offer alive. */
  private static @Nullable Object registration;

  private AgentLink() {}

  static boolean isTaken() {
    return registration != null;
  }

  static void offer() {
    try {
      AgentLink link = new AgentLink();
      registration =
          Class.forName("java.util.concurrent.Ambit$Engines", true, null)
              .getMethod("register", Supplier.class, Function.class, Consumer.class)
              .invoke(null, link, link, link);
    } catch (ClassNotFoundException noAgent) {
      registration = null;
    } catch (ReflectiveOperationException | LinkageError e) {
      Log.error(
          "The Ambit agent does not fit this ambit-core, so it carries no context. Use one version of both.",
          e);
    }
  }

  /** Captures. Returns null if there is nothing to carry. */
  @Override
  public @Nullable Object get() {
    BooleanSupplier shared = EngineAccess.handsOverNothing;
    if (shared != null && shared.getAsBoolean()) {
      return null;
    }
    Context context;
    try {
      context = Context.capture();
    } catch (RuntimeException e) {
      Log.error("A bridge failed to capture, so a task goes without bridged state.", e);
      context = Cells.context().settled().withBridged(null);
    }
    return context.isEmpty() && (context.bridged == null || context.bridged.isEmpty())
        ? null
        : context;
  }

  /** Enters a capture, or the empty context. Returns what {@link #accept} needs. */
  @Override
  public Object apply(@Nullable Object captured) {
    Context context = captured == null ? Context.EMPTY : (Context) captured;
    Cell cell = Cells.acquire();
    if (cell.isIdle() && !BridgedState.inUse()) {
      cell.beginFromIdle(context);
      return cell;
    }
    InstalledBridges installation = null;
    try {
      installation = InstalledBridges.of(context.bridged);
    } catch (RuntimeException e) {
      Log.error("A bridge failed to install, so a task runs without its bridged state.", e);
    }
    return OpenFrame.open(cell, context, installation, null);
  }

  /** Holds the calling thread's scopes. Returns how to release them, or null if it holds none. */
  @Override
  public @Nullable Runnable call() {
    Supplier<@Nullable Runnable> holder = EngineAccess.holder;
    return holder == null ? null : holder.get();
  }

  /** Tells whether a value in a pipeline is a context that Reactor enters without the agent. */
  @Override
  public boolean test(@Nullable Object carried) {
    return EngineAccess.reactorRestores && carried instanceof Context;
  }

  /** Leaves. */
  @Override
  public void accept(Object entered) {
    if (entered instanceof Cell cell) {
      cell.endToIdle();
    } else {
      ((Frame) entered).close();
    }
  }
}
