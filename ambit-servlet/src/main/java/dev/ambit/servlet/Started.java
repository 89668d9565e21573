package dev.ambit.servlet;

import dev.ambit.Context;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.scope.Scopes;
import dev.ambit.scope.internal.NamedScopes;
import org.jspecify.annotations.Nullable;

/** A web application's state once its lifespan has started. */
final class Started {
  final RunningLifespan lifespan;
  final Context state;
  final Scopes scopes;
  final NamedScopes requests;
  final Sessions sessions;

  Started(RunningLifespan lifespan) {
    this.lifespan = lifespan;
    // Mounted, so that the scopes close before the state that their components use.
    state =
        Bindings.binds(lifespan.state(), Scopes.CURRENT)
            ? lifespan.state()
            : lifespan
                .mount(Lifespan.builder().open(Scopes.CURRENT, Scopes::create).build())
                .state();
    scopes = state.call(Scopes.CURRENT::get);
    requests = NamedScopes.of(scopes, "request");
    sessions = new Sessions(scopes);
  }

  /** Ends a session's scope in the lifespan's state, whichever thread finds that it has ended. */
  void endSession(@Nullable Object id) {
    state.run(() -> Cleanups.logging(() -> sessions.end(id)));
  }
}
