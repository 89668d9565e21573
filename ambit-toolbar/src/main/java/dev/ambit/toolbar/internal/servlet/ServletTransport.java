package dev.ambit.toolbar.internal.servlet;

import static java.util.Objects.requireNonNull;

import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.servlet.internal.request.ServletCall;
import dev.ambit.toolbar.internal.http.RecordedExchange;
import dev.ambit.toolbar.internal.http.Selection;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Transport;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** Picks one web application's requests at the boundary, and notes their heads. */
final class ServletTransport implements Transport {
  private static final String EXCHANGE = RecordedExchange.class.getName();
  private static final String OWNER = ServletTransport.class.getName();

  private final Selection selection;
  private final boolean bodies;

  ServletTransport(Selection selection, boolean bodies) {
    this.selection = selection;
    this.bodies = bodies;
  }

  void claim(ServletContext application) {
    application.setAttribute(OWNER, this);
  }

  static @Nullable RecordedExchange exchangeOf(ServletRequest request) {
    return (RecordedExchange) request.getAttribute(EXCHANGE);
  }

  boolean records(HttpServletRequest request) {
    ServletRequestHead head = new ServletRequestHead(request);
    return request.getDispatcherType() == DispatcherType.REQUEST
        && request.getServletContext().getAttribute(OWNER) == this
        && selection.records(head, head.pathInApplication());
  }

  @Override
  public @Nullable String nameOf(UnitOfWork work, @Nullable Object origin) {
    return origin instanceof ServletCall call && records(call.request())
        ? RecordedExchange.nameOf(new ServletRequestHead(call.request()))
        : null;
  }

  @Override
  public void describe(RecordingData recording, UnitOfWork work, @Nullable Object origin) {
    ServletCall call = (ServletCall) requireNonNull(origin);
    RecordedExchange exchange =
        new RecordedExchange(recording, new ServletRequestHead(call.request()), bodies);
    call.request().setAttribute(EXCHANGE, exchange);
    work.whenEnded(
        () -> {
          try {
            exchange.answered(new ServletResponseHead(call.response()));
          } catch (IllegalStateException recycled) {
            // The server stopped while the response was open, so it had no outcome.
          }
        });
  }
}
