package dev.ambit.servlet.internal.request;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.boundary.internal.UnitOfWork;
import dev.ambit.internal.UnboundAdvice;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.registry.Registry;
import dev.ambit.servlet.internal.context.RequestContext;
import dev.ambit.servlet.internal.session.SessionLink;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequest;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Ambit's state for one web application, kept as an attribute of its {@link ServletContext}. */
public final class WebApplication {
  private static final String ATTRIBUTE = WebApplication.class.getName();
  private static final AtomicLong COUNT = new AtomicLong();

  /** Bound in place of lifespan state, so that a read of that state can say why it fails. */
  private static final ContextVar<UnboundAdvice> NO_LIFESPAN = ContextVar.named("ambit.noLifespan");

  /** Differs between applications, since a request can be dispatched from one into another. */
  private final String exchangeAttribute = Exchange.class.getName() + "." + COUNT.incrementAndGet();

  private final @Nullable ServletContextListener listener;
  private final Set<Exchange> async = ConcurrentHashMap.newKeySet();
  private volatile @Nullable RunningApplication started;

  private WebApplication(ServletContext servletContext, @Nullable ServletContextListener listener) {
    this.listener = listener;
    servletContext.setAttribute(ATTRIBUTE, this);
  }

  public static Optional<WebApplication> find(ServletContext servletContext) {
    return Optional.ofNullable((WebApplication) servletContext.getAttribute(ATTRIBUTE));
  }

  public static WebApplication install(
      ServletContext servletContext, ServletContextListener listener, Filter outermost) {
    if (find(servletContext).isPresent()) {
      throw new IllegalStateException(
          "Ambit is already installed in this web application. Join the lifespans with Lifespan.builder().include(...), or mount one with new AmbitFilter(lifespan).");
    }
    EnumSet<DispatcherType> all = EnumSet.allOf(DispatcherType.class);
    add(servletContext, "ambit", outermost).addMappingForUrlPatterns(all, false, "/*");
    // Filters mapped by servlet name run after all those mapped by URL, whenever they were added.
    add(servletContext, "ambit-innermost", new InnermostFilter())
        .addMappingForServletNames(all, true, "*");
    return new WebApplication(servletContext, listener);
  }

  private static FilterRegistration add(ServletContext servletContext, String name, Filter filter) {
    FilterRegistration.Dynamic registration = servletContext.addFilter(name, filter);
    if (registration == null) {
      throw new IllegalStateException(
          "A filter named '%s' is already declared. AmbitListener adds its own, so remove or rename that one."
              .formatted(name));
    }
    registration.setAsyncSupported(true);
    return registration;
  }

  /**
   * Returns the installed application, or else one with no lifespan for filters that stand alone.
   */
  public static WebApplication of(ServletContext servletContext) {
    return of(servletContext, null);
  }

  /** The same, with {@code given} as the lifespan of filters that stand alone. */
  public static WebApplication of(ServletContext servletContext, @Nullable RunningLifespan given) {
    return find(servletContext)
        .orElseGet(
            () -> {
              WebApplication application = new WebApplication(servletContext, null);
              UnboundAdvice advice =
                  () ->
                      Optional.of(
                          "No lifespan was started for this web application. If the variable is lifespan state, call AmbitListener.install(servletContext, lifespan).");
              application.start(
                  given != null
                      ? given
                      : Lifespan.builder().bind(NO_LIFESPAN, advice).build().start());
              return application;
            });
  }

  public boolean isInstalledBy(ServletContextListener candidate) {
    return listener == candidate;
  }

  public boolean hasListener() {
    return listener != null;
  }

  public void start(RunningLifespan lifespan) {
    started = new RunningApplication(lifespan);
  }

  public Optional<RunningLifespan> running() {
    return started().map(state -> state.lifespan);
  }

  public Optional<RunningApplication> started() {
    return Optional.ofNullable(started);
  }

  public void stop() {
    running().ifPresent(RunningLifespan::close);
  }

  /** Ends the async requests that a stopped server has left open, and will never complete. */
  public void endAbandoned() {
    async.stream().filter(exchange -> !exchange.isDispatching()).forEach(Exchange::end);
  }

  /** Returns null if the request has not passed an {@code AmbitFilter}. */
  public static @Nullable Exchange findExchange(ServletRequest request) {
    ServletContext servletContext = request.getServletContext();
    return servletContext != null
            && servletContext.getAttribute(ATTRIBUTE) instanceof WebApplication application
        ? application.exchangeOf(request)
        : null;
  }

  public @Nullable Exchange exchangeOf(ServletRequest request) {
    return (Exchange) request.getAttribute(exchangeAttribute);
  }

  /**
   * Admits a request, or returns null.
   *
   * @param ended the request's earlier exchange, if the container shows an error page after its end
   */
  public @Nullable Exchange admit(
      ServletCall call, RequestContext.Identity<?> identity, @Nullable Exchange ended) {
    RunningApplication running = started;
    if (running == null) {
      return null;
    }
    SessionLink session = new SessionLink(running.sessions);
    UnitOfWork work =
        running.boundary.tryBegin(
            identity.request(),
            call,
            state -> {
              Context start =
                  ended == null
                      ? Registry.openIn(identity.bindIn(state))
                      : ended.context.shared.context();
              // Without a listener nothing would end a session's scope, so none is offered.
              return hasListener() ? running.sessions.activateIn(start, session) : start;
            });
    if (work == null) {
      return null;
    }
    Exchange exchange = new Exchange(work, identity, session, async);
    call.request().setAttribute(exchangeAttribute, exchange);
    return exchange;
  }
}
