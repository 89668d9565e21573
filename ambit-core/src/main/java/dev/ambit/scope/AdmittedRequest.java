package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.lifespan.RunningLifespan;
import java.util.Optional;

/**
 * One request of a server that ends its requests in callbacks: its place in a lifespan, its
 * context, and its request scope if the lifespan binds {@link Scopes#CURRENT}.
 */
public final class AdmittedRequest {
  private final UnitOfWork work;

  private AdmittedRequest(UnitOfWork work) {
    this.work = work;
  }

  /**
   * Admits a request.
   *
   * @param description what {@link Scopes#live()} shows for it
   * @return nothing once shutdown has begun
   */
  public static Optional<AdmittedRequest> tryAdmit(RunningLifespan lifespan, String description) {
    return Optional.ofNullable(new Boundary(lifespan).tryBegin(description))
        .map(AdmittedRequest::new);
  }

  /** Returns the context to begin the request's work from. */
  public Context context() {
    return work.context();
  }

  /**
   * Ends the request, from any thread. It stays in flight until its scope has closed, and a failure
   * to close is logged. A second call does nothing.
   *
   * @param last the context in which its components are closed
   */
  public void end(Context last) {
    work.end(last);
  }

  @Override
  public String toString() {
    return work.toString();
  }
}
