package dev.ambit.toolbar.internal.panels.logs;

import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;

/** Listens to Log4j 2. */
final class Log4jLogs extends AbstractAppender {
  private Log4jLogs() {
    super("ambit-toolbar", null, null, true, Property.EMPTY_ARRAY);
  }

  static Runnable attach() {
    if (!(LogManager.getContext(false) instanceof LoggerContext context)) {
      return () -> {};
    }
    Log4jLogs appender = new Log4jLogs();
    appender.start();
    LoggerConfig root = context.getConfiguration().getRootLogger();
    root.addAppender(appender, null, null);
    return () -> root.removeAppender(appender.getName());
  }

  @Override
  public void append(LogEvent event) {
    LogsPanel.add(
        event.getLevel().name(),
        event.getLoggerName(),
        () -> event.getMessage().getFormattedMessage(),
        event.getThrown(),
        () -> event.getContextData().toMap());
  }
}
