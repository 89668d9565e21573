/** Carries the ThreadContext, and shows chosen variables in log lines. */
@SuppressWarnings("module") // the digit is part of the library's name
module dev.ambit.log4j2 {
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires org.apache.logging.log4j.core;

  exports dev.ambit.log4j2;

  provides org.apache.logging.log4j.core.util.ContextDataProvider with
      dev.ambit.log4j2.internal.VariablesProvider;
}
