package dev.ambit.slf4j;

import ch.qos.logback.classic.LoggerContext;
import dev.ambit.ContextVar;
import dev.ambit.spi.internal.LoggedVariables;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.MDCAdapter;

/**
 * Makes variables appear in Logback's lines as if they were in the MDC: {@code %X{tenant}} for the
 * one named "tenant". They are read when a line is logged, so the MDC itself never holds a stale
 * one.
 */
public final class LogbackVariables implements AutoCloseable {
  private static final LoggedVariables CHOSEN = new LoggedVariables();

  private final List<ContextVar<?>> variables;
  private final AtomicBoolean open = new AtomicBoolean(true);

  private LogbackVariables(List<ContextVar<?>> variables) {
    this.variables = variables;
  }

  /**
   * Shows the variables until the result is closed.
   *
   * @throws IllegalArgumentException if one is secret
   * @throws IllegalStateException if SLF4J is not bound to Logback
   */
  public static synchronized LogbackVariables show(ContextVar<?>... variables) {
    String binding = LoggerFactory.getILoggerFactory().getClass().getName();
    if (!binding.startsWith("ch.qos.logback.")) {
      throw new IllegalStateException(
          "SLF4J is bound to " + binding + ", not to Logback. For Log4j 2, use ambit-log4j2.");
    }
    CHOSEN.add(List.of(variables));
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    if (!(logback.getMDCAdapter() instanceof Overlay)) {
      logback.setMDCAdapter(new Overlay(logback.getMDCAdapter()));
    }
    return new LogbackVariables(List.of(variables));
  }

  /** Stops showing them. */
  @Override
  public void close() {
    if (open.getAndSet(false)) {
      CHOSEN.remove(variables);
    }
  }

  /** What Logback's events read. SLF4J's MDC goes on using the adapter underneath. */
  private record Overlay(MDCAdapter mdc) implements MDCAdapter {
    @Override
    public Map<String, String> getCopyOfContextMap() {
      Map<String, String> entries = CHOSEN.read();
      Map<String, String> own = mdc.getCopyOfContextMap();
      if (own != null) {
        own.forEach(entries::putIfAbsent);
      }
      return entries;
    }

    @Override
    public @Nullable String get(String key) {
      return getCopyOfContextMap().get(key);
    }

    @Override
    public void put(String key, String value) {
      mdc.put(key, value);
    }

    @Override
    public void remove(String key) {
      mdc.remove(key);
    }

    @Override
    public void clear() {
      mdc.clear();
    }

    @Override
    public void setContextMap(Map<String, String> entries) {
      mdc.setContextMap(entries);
    }

    @Override
    public void pushByKey(String key, String value) {
      mdc.pushByKey(key, value);
    }

    @Override
    public String popByKey(String key) {
      return mdc.popByKey(key);
    }

    @Override
    public Deque<String> getCopyOfDequeByKey(String key) {
      return mdc.getCopyOfDequeByKey(key);
    }

    @Override
    public void clearDequeByKey(String key) {
      mdc.clearDequeByKey(key);
    }
  }
}
