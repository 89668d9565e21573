package dev.ambit.trial.backend;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * Checks each log line of a planned failure for the MDC and the variables that the work had set.
 */
final class FailureLines extends UnsynchronizedAppenderBase<ILoggingEvent> {
  static void listen() {
    FailureLines lines = new FailureLines();
    lines.start();
    ((LoggerContext) LoggerFactory.getILoggerFactory()).getLogger("ROOT").addAppender(lines);
  }

  @Override
  protected void append(ILoggingEvent line) {
    // Spring Integration's logger writes the stack into the message.
    java.util.regex.Matcher planned =
        Pattern.compile("Planned: (\\d+-\\w+)")
            .matcher(
                line.getFormattedMessage()
                    + (line.getThrowableProxy() instanceof ThrowableProxy proxy
                        ? org.springframework.core.NestedExceptionUtils.getMostSpecificCause(
                            proxy.getThrowable())
                        : ""));
    if (planned.find() && Row.of(planned.group(1)).kind == Row.Kind.FAILING) {
      Row row = Row.of(planned.group(1));
      String caller = Row.callerOf(planned.group(1));
      row.expect(
          caller,
          "MDC of " + line.getLoggerName(),
          "failed " + caller,
          line.getMDCPropertyMap().getOrDefault("caller", Seen.NOBODY));
      row.expect(
          caller,
          "variable of " + line.getLoggerName(),
          "failed " + caller,
          Seen.TENANT.orElse(Seen.NOBODY));
      row.done(caller);
    }
  }
}
