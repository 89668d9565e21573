package dev.ambit.servlet;

import dev.ambit.scope.Scopes;
import dev.ambit.servlet.internal.request.WebApplication;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;

/** Tests that use a counting component, whose closing is recorded with the state that it sees. */
abstract class WithComponents extends OnEachContainer {
  static final class Tally implements AutoCloseable {
    final AtomicInteger uses = new AtomicInteger();
    final String scope;
    final Queue<String> log;

    Tally(String scope, Queue<String> log) {
      this.scope = scope;
      this.log = log;
    }

    @Override
    public void close() {
      log.add("closed " + scope + " after " + uses + ": " + values());
    }
  }

  static int use(String scope, Queue<String> log) {
    return Scopes.CURRENT
        .get()
        .get(scope, Tally.class, () -> new Tally(scope, log))
        .uses
        .incrementAndGet();
  }

  int use(String scope) {
    return use(scope, seen);
  }

  Scopes scopes() {
    return WebApplication.of(server.servletContext()).started().orElseThrow().scopes;
  }
}
