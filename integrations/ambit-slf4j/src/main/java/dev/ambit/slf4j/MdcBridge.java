package dev.ambit.slf4j;

import ch.qos.logback.classic.util.LogbackMDCAdapter;
import dev.ambit.spi.Bridge;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.slf4j.spi.MDCAdapter;

/** Carries SLF4J's MDC. */
public final class MdcBridge {
  private static final Bridge<?, ?> INSTANCE = new Carrier();

  private MdcBridge() {}

  /** Returns the bridge, for {@link dev.ambit.spi.Bridges#register}. */
  public static Bridge<?, ?> instance() {
    return INSTANCE;
  }

  private static final class Carrier
      implements Bridge<Map<String, String>, @Nullable Map<String, String>> {
    private static final String LOGBACK = "ch.qos.logback.classic.util.LogbackMDCAdapter";

    @Override
    public @Nullable Map<String, String> capture() {
      // Asked each time, since libraries such as TransmittableThreadLocal replace the adapter.
      MDCAdapter adapter = MDC.getMDCAdapter();
      Map<String, String> entries =
          adapter.getClass().getName().equals(LOGBACK)
              ? Logback.entries(adapter)
              : adapter.getCopyOfContextMap();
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

    /**
     * Logback keeps an immutable copy for its events, which saves making one. Loaded only if it is
     * there.
     */
    private static final class Logback {
      static @Nullable Map<String, String> entries(MDCAdapter adapter) {
        return ((LogbackMDCAdapter) adapter).getPropertyMap();
      }
    }
  }
}
