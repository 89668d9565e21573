package dev.ambit.log4j2;

import dev.ambit.spi.Bridge;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.ThreadContext;
import org.jspecify.annotations.Nullable;

/**
 * Carries the ThreadContext's map and stack. Register it with {@code Bridges.register}; all are
 * equal.
 */
public record ThreadContextBridge()
    implements Bridge<
        Map.Entry<Map<String, String>, List<String>>,
        Map.@Nullable Entry<Map<String, String>, List<String>>> {
  @Override
  public Map.@Nullable Entry<Map<String, String>, List<String>> capture() {
    return ThreadContext.isEmpty() && ThreadContext.getDepth() == 0
        ? null
        : Map.entry(
            ThreadContext.getContext(), List.copyOf(ThreadContext.getImmutableStack().asList()));
  }

  @Override
  public Map.@Nullable Entry<Map<String, String>, List<String>> install(
      Map.@Nullable Entry<Map<String, String>, List<String>> state) {
    Map.Entry<Map<String, String>, List<String>> earlier = capture();
    restore(state);
    return earlier;
  }

  @Override
  public void restore(Map.@Nullable Entry<Map<String, String>, List<String>> earlier) {
    ThreadContext.clearAll();
    if (earlier != null) {
      ThreadContext.putAll(earlier.getKey());
      ThreadContext.setStack(earlier.getValue());
    }
  }
}
