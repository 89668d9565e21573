package dev.ambit.spring.internal.hosts.security;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** What is known of one way in which Spring Security keeps a thread's context. */
final class SecurityHolder {
  private static final String PACKAGE = "org.springframework.security.core.context.";

  final SecurityContextHolderStrategy strategy;
  final boolean perThread;

  /**
   * The class of the supplier for a context that was set, if that differs from the one for a
   * context still to be loaded.
   */
  private final @Nullable Class<?> loaded;

  /**
   * If new threads inherit, the suppliers that submitters have had. A wrapper that sets a context
   * makes a new supplier, so a worker that has one of these has inherited it.
   */
  private final @Nullable Set<Supplier<SecurityContext>> submitters;

  SecurityHolder(SecurityContextHolderStrategy strategy) {
    this.strategy = strategy;
    String name = strategy.getClass().getName();
    perThread = !name.equals(PACKAGE + "GlobalSecurityContextHolderStrategy");
    loaded =
        name.equals(PACKAGE + "ThreadLocalSecurityContextHolderStrategy")
            ? supplierOfLoaded(strategy)
            : null;
    submitters =
        name.equals(PACKAGE + "InheritableThreadLocalSecurityContextHolderStrategy")
            ? Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()))
            : null;
  }

  SecurityContext current() {
    Supplier<SecurityContext> deferred = strategy.getDeferredContext();
    if (deferred.getClass() == loaded) {
      return deferred.get();
    }
    if (loaded == null && submitters == null) {
      return strategy.getContext();
    }
    // Loading may read a session store, whose client may capture in its turn.
    strategy.clearContext();
    try {
      SecurityContext context = deferred.get();
      strategy.setContext(context);
      return context;
    } catch (RuntimeException e) {
      strategy.setDeferredContext(deferred);
      throw e;
    }
  }

  /**
   * Returns the thread's context if it is still to be loaded, and can be after the holder is
   * cleared.
   */
  @Nullable Supplier<SecurityContext> unloaded() {
    Supplier<SecurityContext> deferred = loaded == null ? null : strategy.getDeferredContext();
    return deferred == null || deferred.getClass() == loaded ? null : deferred;
  }

  /** Notes that the calling thread is handing work over, and so may be about to start a worker. */
  void mayBeInherited() {
    if (submitters != null) {
      submitters.add(strategy.getDeferredContext());
    }
  }

  void clearIfInherited() {
    if (submitters != null && submitters.contains(strategy.getDeferredContext())) {
      strategy.clearContext();
    }
  }

  private static @Nullable Class<?> supplierOfLoaded(SecurityContextHolderStrategy strategy) {
    Supplier<SecurityContext> own = strategy.getDeferredContext();
    strategy.setContext(strategy.createEmptyContext());
    Class<?> loaded = strategy.getDeferredContext().getClass();
    strategy.setDeferredContext(own);
    return strategy.getDeferredContext().getClass() == loaded ? null : loaded;
  }
}
