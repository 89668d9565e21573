/** A context for each servlet request, begun from the application's lifespan. */
module dev.ambit.servlet {
  requires static dev.ambit.proxy;
  requires static jakarta.websocket;
  requires static org.jspecify;
  requires transitive dev.ambit;
  requires transitive jakarta.servlet;

  exports dev.ambit.servlet;
}
