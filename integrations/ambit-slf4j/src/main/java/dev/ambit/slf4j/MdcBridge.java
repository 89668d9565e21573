package dev.ambit.slf4j;

import dev.ambit.spi.Bridge;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * Carries SLF4J's MDC. Register it with {@code Bridges.register(new MdcBridge())}; all are equal.
 */
public record MdcBridge() implements Bridge<Map<String, String>, @Nullable Map<String, String>> {
  @Override
  public @Nullable Map<String, String> capture() {
    Map<String, String> entries = MDC.getCopyOfContextMap();
    return entries == null || entries.isEmpty() ? null : entries;
  }

  @Override
  public @Nullable Map<String, String> install(@Nullable Map<String, String> state) {
    Map<String, String> earlier = capture();
    if (state != null || earlier != null) {
      restore(state);
    }
    return earlier;
  }

  @Override
  public void restore(@Nullable Map<String, String> earlier) {
    if (earlier == null) {
      MDC.clear();
    } else {
      MDC.setContextMap(earlier);
    }
  }
}
