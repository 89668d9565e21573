package dev.ambit.jakarta;

import dev.ambit.Context;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.concurrent.spi.ThreadContextRestorer;
import jakarta.enterprise.concurrent.spi.ThreadContextSnapshot;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has Jakarta Concurrency carry the context and its bridged state, or hide them. */
public final class ConcurrencyProvider implements ThreadContextProvider {
  /** Called by the service loader. */
  public ConcurrencyProvider() {}

  @Override
  public ThreadContextSnapshot currentContext(Map<String, String> properties) {
    return new Snapshot(Context.capture());
  }

  @Override
  public ThreadContextSnapshot clearedContext(Map<String, String> properties) {
    return new Snapshot(Context.empty());
  }

  @Override
  public String getThreadContextType() {
    return ManagedEntry.TYPE;
  }

  /**
   * A contextual proxy is serialized with its snapshots. Values are not written, so a copy has
   * none.
   */
  private static final class Snapshot implements ThreadContextSnapshot, Serializable {
    private static final long serialVersionUID = 1;

    private final transient @Nullable Context context;

    Snapshot(Context context) {
      this.context = context;
    }

    @Override
    public ThreadContextRestorer begin() {
      return new ManagedEntry(context == null ? Context.empty() : context)::end;
    }
  }
}
