/** A context for each servlet request, begun from the application's lifespan. */
@SuppressWarnings("module") // the module named below is built after this one
module dev.ambit.servlet {
  requires static dev.ambit.proxy;
  requires static jakarta.websocket;
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires transitive jakarta.servlet;

  exports dev.ambit.servlet;
  exports dev.ambit.servlet.internal to
      dev.ambit.toolbar;
}
