/** Proxies that stand for the object now bound to a variable, and typed namespaces. */
@SuppressWarnings("module") // the module named below is built after this one
module dev.ambit.proxy {
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires jdk.unsupported;
  requires net.bytebuddy;

  exports dev.ambit.proxy;
  exports dev.ambit.proxy.internal to
      dev.ambit.servlet;
}
