package dev.ambit.servlet.internal.request;

import dev.ambit.servlet.internal.async.CarryingRequest;
import dev.ambit.servlet.internal.async.CarryingResponse;
import dev.ambit.servlet.internal.context.SharedContext;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One call from the container into the application, which may or may not be the request's last. */
public final class Dispatch {
  private final WebApplication application;
  private final Exchange exchange;
  private final HttpServletRequest request;
  private final HttpServletResponse response;

  public Dispatch(
      WebApplication application,
      Exchange exchange,
      HttpServletRequest request,
      HttpServletResponse response) {
    this.application = application;
    this.exchange = exchange;
    this.request = request;
    this.response = response;
  }

  public void run(FilterChain chain) throws IOException, ServletException {
    CarryingRequest carrying = new CarryingRequest(request, exchange.context);
    boolean failed = true;
    exchange.session.use(request);
    exchange.setDispatching(true);
    try (SharedContext.Turn turn =
        exchange.context.shared.begin(exchange.context.shared.context().withBridgedState())) {
      try {
        chain.doFilter(carrying, new CarryingResponse(response, exchange.context));
        failed = false;
      } catch (Throwable failure) {
        exchange.work.failed(failure);
        throw failure;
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
