/** Proxies that stand for the object now bound to a variable, and typed namespaces. */
module dev.ambit.proxy {
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires jdk.unsupported;
  requires net.bytebuddy;

  exports dev.ambit.proxy;
}
