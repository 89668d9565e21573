package dev.ambit.spring.internal.hosts.security;

import dev.ambit.internal.AdditiveBridge;
import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.DeferredState;
import dev.ambit.internal.SelectiveCapture;
import dev.ambit.spi.Bridge;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/**
 * Carries the authentication. Each task gets a security context of its own, since those are
 * mutable.
 */
public final class SecurityBridge
    implements Bridge<Authentication, @Nullable SecurityContext>, SelectiveCapture, AdditiveBridge {
  private final @Nullable SecurityContextHolderStrategy bean;
  private volatile @Nullable SecurityHolder latest;

  /** Security loads the login only when it is asked for, since that may read a session store. */
  private record Unloaded(Supplier<SecurityContext> deferred) implements DeferredState {
    @Override
    public @Nullable Authentication resolve() {
      return deferred.get().getAuthentication();
    }
  }

  /** Carries what is in {@link SecurityContextHolder}. */
  public SecurityBridge() {
    this(null);
  }

  SecurityBridge(@Nullable SecurityContextHolderStrategy bean) {
    this.bean = bean;
  }

  @Override
  public @Nullable Object capture(CaptureReason reason) {
    Supplier<SecurityContext> unloaded = reason == CaptureReason.DRAFT ? holder().unloaded() : null;
    return unloaded == null ? capture() : new Unloaded(unloaded);
  }

  @Override
  public @Nullable Authentication capture() {
    SecurityHolder holder = holder();
    if (!holder.perThread) {
      return null;
    }
    Authentication login = holder.current().getAuthentication();
    holder.mayBeInherited();
    return login;
  }

  @Override
  public @Nullable Object addToOwn(@Nullable Object captured) {
    SecurityHolder holder = holder();
    holder.clearIfInherited();
    Authentication own = holder.perThread ? holder.current().getAuthentication() : null;
    return own == null ? captured : own;
  }

  @Override
  public @Nullable SecurityContext install(@Nullable Authentication state) {
    SecurityHolder holder = holder();
    if (!holder.perThread) {
      return null;
    }
    SecurityContext earlier = holder.current();
    SecurityContext own = holder.strategy.createEmptyContext();
    own.setAuthentication(state);
    holder.strategy.setContext(own);
    return earlier;
  }

  @Override
  public void restore(@Nullable SecurityContext earlier) {
    if (earlier != null) {
      holder().strategy.setContext(earlier);
    }
  }

  private SecurityHolder holder() {
    SecurityContextHolderStrategy strategy =
        bean == null ? SecurityContextHolder.getContextHolderStrategy() : bean;
    SecurityHolder known = latest;
    if (known == null || known.strategy != strategy) {
      known = new SecurityHolder(strategy);
      latest = known;
    }
    return known;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SecurityBridge bridge && bridge.bean == bean;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(bean);
  }
}
