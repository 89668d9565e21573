package dev.ambit.log4j2;

import dev.ambit.spi.Bridge;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.ThreadContext;
import org.jspecify.annotations.Nullable;

/** Carries the map and the stack of Log4j 2's ThreadContext. */
public final class ThreadContextBridge {
  private static final Bridge<?, ?> INSTANCE = new Carrier();

  private ThreadContextBridge() {}

  /** Returns the bridge, for {@link dev.ambit.spi.Bridges#register}. */
  public static Bridge<?, ?> instance() {
    return INSTANCE;
  }

  private record Snapshot(Map<String, String> map, List<String> stack) {}

  private static final class Carrier implements Bridge<Snapshot, @Nullable Snapshot> {
    @Override
    public @Nullable Snapshot capture() {
      return ThreadContext.isEmpty() && ThreadContext.getDepth() == 0
          ? null
          : new Snapshot(
              ThreadContext.getContext(), List.copyOf(ThreadContext.getImmutableStack().asList()));
    }

    @Override
    public @Nullable Snapshot install(@Nullable Snapshot state) {
      Snapshot earlier = capture();
      restore(state);
      return earlier;
    }

    @Override
    public void restore(@Nullable Snapshot earlier) {
      ThreadContext.clearAll();
      if (earlier != null) {
        ThreadContext.putAll(earlier.map());
        ThreadContext.setStack(earlier.stack());
      }
    }
  }
}
