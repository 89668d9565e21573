package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.Frame;

/** A frame in which a scope is active, and which counts as one of its users. */
final class ScopeFrame implements Frame {
  private final Scope scope;
  private final boolean ends;
  private final Frame frame;
  private boolean left;

  ScopeFrame(Scope scope, boolean ends) {
    this.scope = scope;
    this.ends = ends;
    try {
      frame = scope.kind.variable.bind(scope.kind.activation(scope, scope));
    } catch (Throwable failure) {
      try (Frame leaving = () -> leave(Context.capture())) {
        throw failure;
      }
    }
  }

  @Override
  public void close() {
    if (left) {
      return;
    }
    Context inside = Context.capture();
    try {
      frame.close();
    } catch (IllegalStateException refusedOrLeaked) {
      // Only a refusal repeats. A leak in strict mode is thrown after the frame has closed.
      frame.close();
      try (Frame leaving = () -> leave(inside)) {
        throw refusedOrLeaked;
      }
    }
    leave(inside);
  }

  private void leave(Context inside) {
    left = true;
    if (scope.release(ends)) {
      scope.close(inside);
    }
  }
}
