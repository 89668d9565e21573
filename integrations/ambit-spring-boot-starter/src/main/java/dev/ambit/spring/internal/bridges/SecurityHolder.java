package dev.ambit.spring.internal.bridges;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/**
 * What is known of the way in which Spring Security keeps a thread's context.
 *
 * @param loaded the class of the supplier that it gives for a context that was set, if that differs
 *     from the one for a context that is still to be loaded
 */
record SecurityHolder(
    SecurityContextHolderStrategy strategy, boolean perThread, @Nullable Class<?> loaded) {
  private static final String PACKAGE = "org.springframework.security.core.context.";

  private static volatile @Nullable SecurityHolder latest;

  static boolean isPerThread() {
    return inUse().perThread;
  }

  /** Tells whether reading {@code deferred} is sure to run none of the application's code. */
  static boolean isLoaded(Supplier<SecurityContext> deferred) {
    return deferred.getClass() == inUse().loaded;
  }

  /**
   * Returns the thread's context if it is still to be loaded, and can be after the holder is
   * cleared.
   */
  static @Nullable Supplier<SecurityContext> unloaded() {
    SecurityHolder holder = inUse();
    Supplier<SecurityContext> deferred =
        holder.loaded == null ? null : holder.strategy.getDeferredContext();
    return deferred == null || deferred.getClass() == holder.loaded ? null : deferred;
  }

  private static SecurityHolder inUse() {
    SecurityContextHolderStrategy strategy = SecurityContextHolder.getContextHolderStrategy();
    SecurityHolder known = latest;
    if (known == null || known.strategy != strategy) {
      String name = strategy.getClass().getName();
      known =
          new SecurityHolder(
              strategy,
              !name.equals(PACKAGE + "GlobalSecurityContextHolderStrategy"),
              name.equals(PACKAGE + "ThreadLocalSecurityContextHolderStrategy")
                  ? supplierOfLoaded(strategy)
                  : null);
      latest = known;
    }
    return known;
  }

  private static @Nullable Class<?> supplierOfLoaded(SecurityContextHolderStrategy strategy) {
    Supplier<SecurityContext> own = strategy.getDeferredContext();
    strategy.setContext(strategy.createEmptyContext());
    Class<?> loaded = strategy.getDeferredContext().getClass();
    strategy.setDeferredContext(own);
    return strategy.getDeferredContext().getClass() == loaded ? null : loaded;
  }
}
