package dev.ambit.toolbar.internal.servlet;

import dev.ambit.servlet.RequestInfo;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.toolbar.internal.http.RecordedExchange;
import dev.ambit.toolbar.internal.http.ResponseHead;
import dev.ambit.toolbar.internal.http.ToolbarParts;
import dev.ambit.toolbar.internal.recording.BackgroundWork;
import dev.ambit.toolbar.internal.recording.RecordingData;
import dev.ambit.toolbar.internal.recording.Recordings;
import dev.ambit.toolbar.internal.recording.Timeline;
import dev.ambit.toolbar.internal.routes.Guard;
import dev.ambit.toolbar.internal.routes.Routes;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;

/**
 * Watches each recorded request's dispatches, and answers the toolbar's own ahead of the
 * application's filters.
 */
public final class ToolbarFilter implements Filter {
  /** Where containers and Spring leave an exception that they have handled. */
  private static final List<String> FAILURES =
      List.of(
          RequestDispatcher.ERROR_EXCEPTION,
          "org.springframework.web.servlet.DispatcherServlet.EXCEPTION");

  private final Recordings recordings;
  private final Guard guard;
  private final RoutesServlet routes;
  private final ServletTransport transport;
  private Runnable stopWatching = () -> {};

  public ToolbarFilter(ToolbarParts parts) {
    this.recordings = parts.recordings();
    this.guard = parts.guard();
    this.routes = new RoutesServlet(parts.routes());
    this.transport = new ServletTransport(parts.selection(), parts.bodies());
  }

  /** Returns the exchange of a request that is being recorded. */
  public static Optional<RecordedExchange> exchangeOf(ServletRequest request) {
    return Optional.ofNullable(ServletTransport.exchangeOf(request));
  }

  public void install(ServletContext servletContext) {
    FilterRegistration.Dynamic added = servletContext.addFilter("ambit-toolbar", this);
    if (added == null) {
      throw new IllegalStateException(
          "A toolbar is already installed in this web application. Install one only.");
    }
    added.setAsyncSupported(true);
    added.addMappingForUrlPatterns(
        EnumSet.complementOf(EnumSet.of(DispatcherType.INCLUDE)), false, "/*");
    // The filter answers these itself, but a container runs no filter for a path without a servlet.
    servletContext.addServlet("ambit-toolbar", routes).addMapping(Routes.PATH + "/*");
  }

  @Override
  public synchronized void init(FilterConfig config) {
    transport.claim(config.getServletContext());
    stopWatching.run();
    Runnable requests = recordings.watch(transport);
    Optional<Runnable> background =
        WebApplication.find(config.getServletContext())
            .flatMap(WebApplication::running)
            .map(BackgroundWork::new)
            .map(recordings::watch);
    stopWatching =
        () -> {
          requests.run();
          background.ifPresent(Runnable::run);
        };
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    HttpServletRequest http = (HttpServletRequest) request;
    HttpServletResponse reply = (HttpServletResponse) response;
    RecordedExchange exchange = ServletTransport.exchangeOf(request);
    if (request.getDispatcherType() == DispatcherType.REQUEST) {
      if (!guard.hasLoggedLink()) {
        guard.logLink(
            request.getScheme()
                + "://localhost:"
                + request.getLocalPort()
                + request.getServletContext().getContextPath());
      }
      if (Routes.isOwn(new ServletRequestHead(http).pathInApplication())) {
        routes.service(http, reply);
        return;
      }
      if (exchange == null && !RequestInfo.CURRENT.isBound() && transport.records(http)) {
        throw new IllegalStateException(
            "This request has no context, or has ended. Call AmbitListener.install before adding other filters.");
      }
    }
    if (exchange == null) {
      chain.doFilter(request, response);
    } else if (request.getDispatcherType() == DispatcherType.FORWARD) {
      exchange.startOver(
          new ServletResponseHead(reply)); // Jetty empties the buffer behind the wrapper's back
      chain.doFilter(request, response);
    } else {
      watch(exchange, http, reply, chain);
    }
  }

  private static void watch(
      RecordedExchange exchange,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain)
      throws IOException, ServletException {
    RecordingData recording = exchange.recording;
    ResponseHead head = new ServletResponseHead(response);
    if (request.getDispatcherType() == DispatcherType.ERROR && !response.isCommitted()) {
      exchange.startOver(head);
    }
    exchange.identify(head);
    try (Timeline.Span span =
        recording.timeline().open(request.getDispatcherType() + " dispatch")) {
      noteHandledFailure(recording, request);
      chain.doFilter(WatchedRequest.of(request, exchange), WatchedResponse.of(response, exchange));
      noteHandledFailure(recording, request);
    } finally {
      exchange.stampTiming(head);
    }
  }

  private static void noteHandledFailure(RecordingData recording, HttpServletRequest request) {
    for (String name : FAILURES) {
      if (request.getAttribute(name) instanceof Throwable failure) {
        recording.fail(failure);
      }
    }
  }

  @Override
  public synchronized void destroy() {
    stopWatching.run();
    recordings.close();
  }
}
