package dev.ambit.jakarta;

import dev.ambit.Context;
import java.util.Map;
import org.eclipse.microprofile.context.spi.ThreadContextProvider;
import org.eclipse.microprofile.context.spi.ThreadContextSnapshot;

/** Has MicroProfile Context Propagation carry the context and its bridged state, or hide them. */
public final class MicroProfileProvider implements ThreadContextProvider {
  /** Called by the service loader. */
  public MicroProfileProvider() {}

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
