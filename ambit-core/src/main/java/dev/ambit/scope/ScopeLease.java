package dev.ambit.scope;

import dev.ambit.Context;
import dev.ambit.scope.internal.Lease;
import java.util.concurrent.atomic.AtomicBoolean;

/** One user of one scope. */
final class ScopeLease implements Lease {
  final Scope scope;
  private final AtomicBoolean released = new AtomicBoolean();

  ScopeLease(Scope scope) {
    this.scope = scope;
  }

  @Override
  public Context activateIn(Context context) {
    return scope.activateIn(context);
  }

  @Override
  public boolean isEnding() {
    return scope.hasEnded();
  }

  @Override
  public void afterClose(Runnable action) {
    scope.afterClose(action);
  }

  @Override
  public void close() {
    release(false);
  }

  @Override
  public boolean hasCleanup() {
    return scope.hasCleanup();
  }

  @Override
  public boolean endIfNoCleanup() {
    if (released.get() || !scope.closeIfNoCleanup()) {
      return false;
    }
    released.set(true);
    return true;
  }

  @Override
  public void end() {
    release(true);
  }

  private void release(boolean ends) {
    if (!released.getAndSet(true) && scope.release(ends)) {
      scope.close(Context.capture());
    }
  }
}
