package dev.ambit.reactor;

import static java.util.Objects.requireNonNull;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.internal.EngineAccess;
import dev.ambit.internal.EngineObserver;
import dev.ambit.micrometer.AmbitAccessor;
import dev.ambit.spi.internal.BindingSite;
import io.micrometer.context.ContextRegistry;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Hooks;

/**
 * Lets a pipeline's operators read variables, on any scheduler or event loop.
 *
 * <pre>{@code
 * AmbitReactor.install();
 * orders.publishOn(scheduler).map(order -> TENANT.get()).contextWrite(AmbitReactor.with(TENANT, "acme"));
 * }</pre>
 *
 * <p>The context travels in the subscriber's Reactor context, so an operator sees its subscriber's
 * values and not those of whoever emitted. {@code subscribe}, {@code block} and {@code toFuture}
 * put the calling thread's there.
 */
public final class AmbitReactor {
  private AmbitReactor() {}

  /**
   * Turns on Reactor's automatic context propagation, for the whole JVM. Call it at startup, before
   * any {@code cache} or {@code share} is assembled.
   */
  public static void install() {
    Hooks.enableAutomaticContextPropagation();
    putAmbitFirst(ContextRegistry.getInstance());
    SharedSources.install();
    InnerPublishers.install();
    Subscriptions.install();
    EngineAccess.reactorRestores = true;
  }

  /**
   * Ambit's accessor sets all bridged state as it was captured. The others must come after it,
   * since a pipeline may have given them newer values, as WebClient does with its observation.
   */
  private static synchronized void putAmbitFirst(ContextRegistry registry) {
    List.copyOf(registry.getThreadLocalAccessors()).stream()
        .takeWhile(accessor -> !(accessor instanceof AmbitAccessor))
        .forEach(registry::registerThreadLocalAccessor);
  }

  /**
   * Returns an argument for {@code contextWrite} that binds a variable for the operators above it.
   */
  public static <T extends @Nullable Object>
      Function<reactor.util.context.Context, reactor.util.context.Context> with(
          ContextVar<T> variable, T value) {
    requireNonNull(variable, "variable");
    Throwable site = EngineObserver.current == null ? null : new Throwable();
    return subscriber -> {
      Context outer = subscriber.<Context>getOrEmpty(AmbitAccessor.KEY).orElse(Context.empty());
      EngineObserver observer = EngineObserver.current;
      if (observer != null) {
        (site == null ? outer : outer.with(BindingSite.STACK, site))
            .run(() -> observer.bound(variable, value));
      }
      return subscriber.put(AmbitAccessor.KEY, outer.with(variable, value));
    };
  }
}
