/** Carries the MDC, and shows chosen variables in log lines. */
module dev.ambit.slf4j {
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires static ch.qos.logback.classic;
  requires org.slf4j;

  exports dev.ambit.slf4j;
}
