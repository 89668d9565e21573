package dev.ambit.trial.app;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.time.Duration;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.scheduling.TaskScheduler;

/** Work that puts a key in the MDC and throws. Its host's own log line must have that key. */
@SuppressWarnings("FutureReturnValueIgnored")
class Failures extends AppenderBase<ILoggingEvent> {
  private static void fail() {
    MDC.put("failed", "yes");
    throw new IllegalStateException("Planned");
  }

  @JmsListener(destination = "failures")
  void jms(String message) {
    fail();
  }

  @KafkaListener(topics = "${trial.topic}-failures", groupId = "${trial.topic}-failures")
  void kafka(String message) {
    fail();
  }

  @Override
  protected void append(ILoggingEvent line) {
    Round round = Round.current;
    round.verdict.require(line.getMDCPropertyMap().containsKey("failed"), "no key in: " + line);
    round.probed.release();
  }

  @SuppressWarnings("unchecked")
  void tryEach(Driver driver) throws InterruptedException {
    start();
    row(
        driver,
        "A failed Kafka listener's log line",
        "org.springframework.kafka.listener.DefaultErrorHandler",
        () ->
            driver
                .bean(KafkaTemplate.class)
                .send(System.getProperty("trial.topic") + "-failures", "x"));
    row(
        driver,
        "A failed periodic task's log line",
        "org.springframework.scheduling.support",
        () ->
            driver
                .bean("taskScheduler", TaskScheduler.class)
                .scheduleAtFixedRate(Failures::fail, Duration.ofDays(1)));
    row(
        driver,
        "A failed JMS listener's log line",
        "org.springframework.jms.listener",
        () -> driver.bean(JmsTemplate.class).convertAndSend("failures", "x"));
  }

  private void row(Driver driver, String row, String name, Runnable cause)
      throws InterruptedException {
    ch.qos.logback.classic.Logger logger =
        (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(name);
    Round round = Round.begin();
    logger.setLevel(ch.qos.logback.classic.Level.WARN);
    logger.setAdditive(false);
    logger.addAppender(this);
    cause.run();
    driver.finish(row, round, 1);
    logger.detachAppender(this);
  }
}
