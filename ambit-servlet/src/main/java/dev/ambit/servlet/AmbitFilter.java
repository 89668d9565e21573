package dev.ambit.servlet;

import static java.util.Objects.requireNonNull;

import dev.ambit.Frame;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.registry.Registry;
import dev.ambit.servlet.internal.context.RequestContext;
import dev.ambit.servlet.internal.request.Dispatch;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.MountedState;
import dev.ambit.servlet.internal.request.ServletCall;
import dev.ambit.servlet.internal.request.WebApplication;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs each request in a context of its own, and leaves the thread as it found it. {@link
 * AmbitListener} adds one for the whole application.
 *
 * <p>The filter may stand in the chain more than once. Each further appearance is a nested {@link
 * Registry} level of the same request: it inherits what is bound so far, and its writes are dropped
 * when it returns. Register it with async support, for every dispatcher type.
 */
public final class AmbitFilter implements Filter {
  /** The request attribute that holds the request's {@link Registry}. */
  public static final String REGISTRY_ATTRIBUTE = "dev.ambit.registry";

  private final List<Filter> alone = List.of(this);
  private final @Nullable Lifespan subApplication;
  private @Nullable RunningLifespan standalone;
  private @Nullable WebApplication application;
  private @Nullable MountedState mount;

  /** Makes a filter that adds no state. */
  public AmbitFilter() {
    subApplication = null;
  }

  /**
   * Makes a filter that mounts a sub-application. Its lifespan starts from the application's state
   * and stops before it, and only requests that pass this filter see what it adds.
   */
  public AmbitFilter(Lifespan subApplication) {
    this.subApplication = requireNonNull(subApplication, "subApplication");
  }

  /**
   * Returns a filter whose requests begin from {@code running}, for a mock container where no
   * listener can be installed. It offers no session scope.
   */
  public static AmbitFilter standalone(RunningLifespan running) {
    AmbitFilter filter = new AmbitFilter();
    filter.standalone = requireNonNull(running, "running");
    return filter;
  }

  /**
   * Runs {@code action} once, in the request's context, when the request ends: after its last error
   * page or async listener, and before its scope closes. What the action throws is logged.
   *
   * @throws IllegalStateException if the request has not passed an {@code AmbitFilter}, or has
   *     ended
   */
  public static void whenEnded(ServletRequest request, Runnable action) {
    Optional.ofNullable(WebApplication.findExchange(request))
        .map(exchange -> exchange.work)
        .filter(work -> !work.hasEnded())
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "This request has no context, or has ended. Call AmbitListener.install before adding other filters."))
        .whenEnded(requireNonNull(action, "action"));
  }

  @Override
  public void init(FilterConfig config) {
    application = WebApplication.of(config.getServletContext(), standalone);
    if (subApplication != null) {
      mount = new MountedState(AmbitListener.running(config.getServletContext()), subApplication);
    }
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    WebApplication app =
        requireNonNull(
            application,
            "AmbitFilter.init was not called. Register the filter with the container.");
    HttpServletRequest http = (HttpServletRequest) request;
    Exchange exchange = app.exchangeOf(request);
    if (exchange == null || exchange.work.hasEnded()) {
      RequestContext.Identity<?> identity =
          exchange == null
              ? new RequestContext.Identity<>(RequestInfo.CURRENT, new RequestInfo(http))
              : exchange.context.identity();
      exchange =
          app.admit(new ServletCall(http, (HttpServletResponse) response), identity, exchange);
      if (exchange == null) {
        refuse((HttpServletResponse) response);
        return;
      }
    } else if (exchange.isDispatching() || isInternal(request.getDispatcherType())) {
      try (Frame rejoined = exchange.context.rejoin()) {
        level(exchange, request, response, chain);
      }
      return;
    }
    Exchange dispatched = exchange;
    new Dispatch(app, exchange, http, (HttpServletResponse) response)
        .run(
            (wrappedRequest, wrappedResponse) ->
                level(dispatched, wrappedRequest, wrappedResponse, chain));
  }

  private void level(
      Exchange exchange, ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    List<Filter> outer = exchange.appearances();
    boolean outermost = outer.isEmpty();
    if (isInternal(request.getDispatcherType()) && outer.contains(this)) {
      // A forward or an include that comes by here again is no new appearance.
      chain.doFilter(request, response);
      return;
    }
    exchange.enter(alone);
    try (Frame nested = outermost ? null : Registry.open()) {
      if (outermost) {
        request.setAttribute(REGISTRY_ATTRIBUTE, Registry.current());
      }
      if (mount != null) {
        mount.addState(request.getDispatcherType());
      }
      chain.doFilter(request, response);
    } finally {
      exchange.leave(this);
    }
  }

  @Override
  public void destroy() {
    if (application != null && !application.hasListener()) {
      application.stop();
    }
  }

  private static boolean isInternal(DispatcherType type) {
    return type == DispatcherType.FORWARD || type == DispatcherType.INCLUDE;
  }

  /** Not sendError, which would run the application's error page without its state. */
  private static void refuse(HttpServletResponse response) throws IOException {
    response.setStatus(HttpServletResponse.SC_SERVICE_UNAVAILABLE);
    response.setContentType("text/plain;charset=UTF-8");
    response.getWriter().println("The application is starting or stopping. Try again shortly.");
  }
}
