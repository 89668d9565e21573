/** A small container of scoped components. */
module dev.ambit.inject {
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires transitive jakarta.inject;
  requires dev.ambit.proxy;

  exports dev.ambit.inject;
}
