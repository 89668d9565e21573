package dev.ambit.spring.internal.bridges;

import dev.ambit.internal.CaptureReason;
import dev.ambit.internal.DeferredState;
import dev.ambit.internal.SelectiveCapture;
import dev.ambit.spi.Bridge;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Carries the authentication. Each task gets a security context of its own, since those are
 * mutable.
 */
public record SecurityBridge()
    implements Bridge<Authentication, @Nullable SecurityContext>, SelectiveCapture {
  /** Security loads the login only when it is asked for, since that may read a session store. */
  private record Unloaded(Supplier<SecurityContext> deferred) implements DeferredState {
    @Override
    public @Nullable Authentication resolve() {
      return deferred.get().getAuthentication();
    }
  }

  @Override
  public @Nullable Object capture(CaptureReason reason) {
    Supplier<SecurityContext> unloaded =
        reason == CaptureReason.DRAFT ? SecurityHolder.unloaded() : null;
    return unloaded == null ? capture() : new Unloaded(unloaded);
  }

  @Override
  public @Nullable Authentication capture() {
    return SecurityHolder.isPerThread() ? current().getAuthentication() : null;
  }

  @Override
  public @Nullable SecurityContext install(@Nullable Authentication state) {
    if (!SecurityHolder.isPerThread()) {
      return null;
    }
    SecurityContext earlier = current();
    SecurityContext own = SecurityContextHolder.createEmptyContext();
    own.setAuthentication(state);
    SecurityContextHolder.setContext(own);
    return earlier;
  }

  @Override
  public void restore(@Nullable SecurityContext earlier) {
    if (earlier != null) {
      SecurityContextHolder.setContext(earlier);
    }
  }

  private static SecurityContext current() {
    Supplier<SecurityContext> deferred = SecurityContextHolder.getDeferredContext();
    if (SecurityHolder.isLoaded(deferred)) {
      return deferred.get();
    }
    // Loading may read a session store, whose client may capture in its turn.
    SecurityContextHolder.clearContext();
    try {
      SecurityContext loaded = deferred.get();
      SecurityContextHolder.setContext(loaded);
      return loaded;
    } catch (RuntimeException e) {
      SecurityContextHolder.setDeferredContext(deferred);
      throw e;
    }
  }
}
