package dev.ambit.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One call from the container into the application, which may or may not be the request's last. */
final class Dispatch {
  private final Application application;
  private final Exchange exchange;
  private final HttpServletRequest request;
  private final HttpServletResponse response;

  Dispatch(
      Application application,
      Exchange exchange,
      HttpServletRequest request,
      HttpServletResponse response) {
    this.application = application;
    this.exchange = exchange;
    this.request = request;
    this.response = response;
  }

  void run(FilterChain chain) throws IOException, ServletException {
    CarryingRequest carrying = new CarryingRequest(request, exchange);
    boolean failed = true;
    exchange.session.use(request);
    exchange.setDispatching(true);
    try (SharedContext.Turn turn =
        exchange.shared.begin(exchange.shared.context().withBridgedState())) {
      try {
        chain.doFilter(carrying, new CarryingResponse(response, exchange));
        failed = false;
      } finally {
        turn.share();
      }
    } finally {
      exchange.setDispatching(false);
      arrangeEnd(carrying.started(), failed);
    }
  }

  private void arrangeEnd(@Nullable AsyncContext started, boolean failed) {
    boolean deferred = false;
    try {
      if (started != null) {
        exchange.endOnCompletion(started);
      }
      deferred = exchange.endsOnCompletion() || (mayShowErrorPage(failed) && endAfterErrorPage());
    } finally {
      if (!deferred) {
        exchange.end();
      }
    }
  }

  private boolean mayShowErrorPage(boolean failed) {
    return request.getDispatcherType() == DispatcherType.REQUEST
        && (failed || response.getStatus() >= 400);
  }

  /** Nothing tells a filter whether an error page will follow, so the container must say when. */
  private boolean endAfterErrorPage() {
    if (JettyCompletion.whenComplete(request, exchange::end)) {
      return true;
    }
    exchange.endWhenDestroyed();
    return application.hasListener();
  }
}
