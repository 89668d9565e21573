package dev.ambit.servlet.internal.request;

import dev.ambit.Context;
import dev.ambit.boundary.internal.Boundary;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.servlet.internal.context.Bindings;
import dev.ambit.servlet.internal.context.ScopeCleanups;
import dev.ambit.servlet.internal.session.SessionScopes;
import org.jspecify.annotations.Nullable;

/** A web application's state once its lifespan has started. */
public final class RunningApplication {
  final RunningLifespan lifespan;
  public final Context state;
  public final Scopes scopes;
  public final Boundary boundary;
  final SessionScopes sessions;

  RunningApplication(RunningLifespan lifespan) {
    this.lifespan = lifespan;
    // Mounted, so that the scopes close before the state that their components use.
    state =
        Bindings.binds(lifespan.state(), Scopes.CURRENT)
            ? lifespan.state()
            : lifespan
                .mount(Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build())
                .state();
    scopes = state.call(Scopes.CURRENT::get);
    boundary = new Boundary(lifespan, state);
    sessions = new SessionScopes(scopes);
  }

  /** Ends a session's scope in the lifespan's state, whichever thread finds that it has ended. */
  public void endSession(@Nullable Object id) {
    state.run(() -> ScopeCleanups.logging(() -> sessions.end(id)));
  }
}
