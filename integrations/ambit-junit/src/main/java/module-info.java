/** Runs each test in a fresh context, and fails a test that leaks. */
module dev.ambit.junit {
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires transitive org.junit.jupiter.api;

  exports dev.ambit.junit;
}
