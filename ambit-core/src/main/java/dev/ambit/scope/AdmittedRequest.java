package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.Frame;
import dev.ambit.internal.Log;
import dev.ambit.lifespan.Admission;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.internal.Lease;
import dev.ambit.scope.internal.NamedScopes;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One request of a server that ends its requests in callbacks: its place in a lifespan, its
 * context, and its request scope if the lifespan binds {@link Scopes#CURRENT}.
 */
public final class AdmittedRequest {
  private final Admission admission;
  private final @Nullable Lease scope;
  private final Context context;
  private final String description;

  private AdmittedRequest(Admission admission, Context state, String description) {
    this.admission = admission;
    this.description = description;
    Object scopes = state.asMap().get(Scopes.CURRENT);
    scope = scopes == null ? null : NamedScopes.of(scopes, "request").open(description);
    if (scope != null) {
      scope.afterClose(admission::close);
    }
    context = scope == null ? state : scope.activateIn(state);
  }

  /**
   * Admits a request.
   *
   * @param description what {@link Scopes#live()} shows for it
   * @return nothing once shutdown has begun
   */
  public static Optional<AdmittedRequest> tryAdmit(RunningLifespan lifespan, String description) {
    Optional<Admission> admitted = lifespan.tryAdmit();
    try {
      return admitted.map(
          admission -> new AdmittedRequest(admission, lifespan.state(), description));
    } catch (ScopeException scopesAreShutDown) {
      admitted.ifPresent(Admission::close);
      return Optional.empty();
    }
  }

  /** Returns the context to begin the request's work from. */
  public Context context() {
    return context;
  }

  /**
   * Ends the request, from any thread. It stays in flight until its scope has closed, and a failure
   * to close is logged. A second call does nothing.
   *
   * @param last the context in which its components are closed
   */
  public void end(Context last) {
    if (scope == null) {
      admission.close();
      return;
    }
    try (Frame frame = last.enter()) {
      scope.end();
    } catch (ScopeException e) {
      Log.error("The request scope did not close cleanly.", e);
    }
  }

  @Override
  public String toString() {
    return description;
  }
}
