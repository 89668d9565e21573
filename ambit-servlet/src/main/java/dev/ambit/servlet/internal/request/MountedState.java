package dev.ambit.servlet.internal.request;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.internal.context.Bindings;
import jakarta.servlet.DispatcherType;
import java.util.List;

/** A sub-application's running lifespan, as the state that it adds to its parent's. */
public final class MountedState {
  private final Context base;
  private final Context state;
  private final List<ContextVar<?>> own;

  public MountedState(RunningLifespan parent, Lifespan lifespan) {
    base = parent.state();
    state = parent.mount(lifespan).state();
    own =
        state.asMap().keySet().stream()
            .filter(variable -> !Bindings.agree(state, base, variable))
            .toList();
  }

  /** Binds the state in the current frame. A later dispatch keeps what the request has rebound. */
  public void addState(DispatcherType type) {
    boolean resumed = type == DispatcherType.ASYNC || type == DispatcherType.ERROR;
    for (ContextVar<?> variable : own) {
      if (!resumed || !variable.isBound() || Bindings.agree(Context.capture(), base, variable)) {
        Bindings.set(variable, state);
      }
    }
  }
}
