package dev.ambit.toolbar.internal.panels.logs;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** Listens to java.util.logging. */
final class JulLogs extends Handler {
  private static final Set<String> FORWARDERS = Set.of("SLF4JBridgeHandler", "Log4jBridgeHandler");

  private final Logger root = Logger.getLogger("");
  private final SimpleFormatter formatter = new SimpleFormatter();

  private JulLogs() {}

  static Runnable attach() {
    JulLogs handler = new JulLogs();
    handler.root.addHandler(handler);
    return () -> handler.root.removeHandler(handler);
  }

  @Override
  public void publish(LogRecord record) {
    // A line that is forwarded to another library is recorded there.
    if (Arrays.stream(root.getHandlers())
        .noneMatch(handler -> FORWARDERS.contains(handler.getClass().getSimpleName()))) {
      LogsPanel.add(
          record.getLevel().getName(),
          record.getLoggerName(),
          () -> formatter.formatMessage(record),
          record.getThrown(),
          Map::of);
    }
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
