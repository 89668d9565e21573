package dev.ambit.toolbar.internal.panels.logs;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import org.slf4j.LoggerFactory;

/** Listens to Logback. */
final class LogbackLogs extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private LogbackLogs() {}

  static Runnable attach() {
    if (!(LoggerFactory.getILoggerFactory() instanceof LoggerContext context)) {
      return () -> {};
    }
    LogbackLogs appender = new LogbackLogs();
    appender.setContext(context);
    appender.start();
    Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.addAppender(appender);
    return () -> root.detachAppender(appender);
  }

  @Override
  protected void append(ILoggingEvent event) {
    LogsPanel.add(
        event.getLevel().toString(),
        event.getLoggerName(),
        event::getFormattedMessage,
        event.getThrowableProxy() instanceof ThrowableProxy proxy ? proxy.getThrowable() : null,
        event::getMDCPropertyMap);
  }
}
