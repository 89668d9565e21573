package dev.ambit.jakarta;

import dev.ambit.Context;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.concurrent.spi.ThreadContextSnapshot;
import java.util.Map;

/** Has Jakarta Concurrency carry the context and its bridged state, or hide them. */
public final class ConcurrencyProvider implements ThreadContextProvider {
  /** Called by the service loader. */
  public ConcurrencyProvider() {}

  @Override
  public ThreadContextSnapshot currentContext(Map<String, String> properties) {
    return snapshotOf(Context.capture());
  }

  @Override
  public ThreadContextSnapshot clearedContext(Map<String, String> properties) {
    return snapshotOf(Context.empty());
  }

  @Override
  public String getThreadContextType() {
    return ManagedEntry.TYPE;
  }

  private static ThreadContextSnapshot snapshotOf(Context context) {
    return () -> new ManagedEntry(context)::end;
  }
}
