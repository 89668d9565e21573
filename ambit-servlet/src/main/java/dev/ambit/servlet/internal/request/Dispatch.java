package dev.ambit.servlet.internal.request;

import dev.ambit.Context;
import dev.ambit.internal.CaptureReason;
import dev.ambit.servlet.internal.async.CarryingRequest;
import dev.ambit.servlet.internal.async.CarryingResponse;
import dev.ambit.servlet.internal.context.SharedContext;
import dev.ambit.spi.internal.Captures;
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
    CarryingResponse reply = new CarryingResponse(response, exchange.context);
    boolean failed = true;
    exchange.session.use(request);
    exchange.setDispatching(true);
    try (SharedContext.Turn turn = exchange.context.shared.begin(start())) {
      try {
        chain.doFilter(carrying, reply);
        failed = false;
      } catch (Throwable failure) {
        exchange.work.failed(failure);
        throw failure;
      } finally {
        turn.finish(failed || exchange.goesOnAfter(request, response));
      }
    } finally {
      exchange.setDispatching(false);
      arrangeEnd(carrying.started(), failed, reply.sentError());
    }
  }

  /**
   * A later dispatch goes on with the request's own bridged state. The first keeps the thread's,
   * such as a tracing agent's span, unless that is another request's.
   */
  private Context start() {
    Context shared = exchange.context.shared.context();
    DispatcherType type = request.getDispatcherType();
    if (exchange.hasDispatched()
        && (type == DispatcherType.ASYNC || type == DispatcherType.ERROR)) {
      return shared;
    }
    return type == DispatcherType.REQUEST && exchange.context.isInAnother()
        ? Captures.withBridgedOf(shared, Context.empty())
        : Captures.withBridged(shared, CaptureReason.BEGINNING);
  }

  private void arrangeEnd(@Nullable AsyncContext started, boolean failed, boolean sentError) {
    boolean deferred = false;
    try {
      deferred =
          exchange.endsAsync(request, started, failed, sentError)
              || (mayShowErrorPage(failed) && endAfterErrorPage());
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
