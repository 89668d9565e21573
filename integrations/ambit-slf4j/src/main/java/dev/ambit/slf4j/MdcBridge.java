package dev.ambit.slf4j;

import ch.qos.logback.classic.util.LogbackMDCAdapter;
import dev.ambit.spi.Bridge;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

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
    private static final boolean LOGBACK =
        MDC.getMDCAdapter()
            .getClass()
            .getName()
            .equals("ch.qos.logback.classic.util.LogbackMDCAdapter");

    @Override
    public @Nullable Map<String, String> capture() {
      Map<String, String> entries = LOGBACK ? Logback.entries() : MDC.getCopyOfContextMap();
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
      static @Nullable Map<String, String> entries() {
        return ((LogbackMDCAdapter) MDC.getMDCAdapter()).getPropertyMap();
      }
    }
  }
}
