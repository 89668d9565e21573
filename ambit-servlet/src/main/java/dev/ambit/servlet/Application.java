package dev.ambit.servlet;

import dev.ambit.Context;
import dev.ambit.ContextVar;
import dev.ambit.internal.UnboundAdvice;
import dev.ambit.lifespan.Admission;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.registry.Registry;
import dev.ambit.scope.ScopeException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.util.EnumSet;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Ambit's state for one web application, kept as an attribute of its {@link ServletContext}. */
final class Application {
  private static final String ATTRIBUTE = Application.class.getName();
  private static final AtomicLong COUNT = new AtomicLong();

  /** Bound in place of lifespan state, so that a read of that state can say why it fails. */
  private static final ContextVar<UnboundAdvice> NO_LIFESPAN = ContextVar.named("ambit.noLifespan");

  /** Differs between applications, since a request can be dispatched from one into another. */
  private final String exchangeAttribute = Exchange.class.getName() + "." + COUNT.incrementAndGet();

  private final @Nullable AmbitListener listener;
  private volatile @Nullable Started started;

  private Application(ServletContext servletContext, @Nullable AmbitListener listener) {
    this.listener = listener;
    servletContext.setAttribute(ATTRIBUTE, this);
  }

  static Optional<Application> find(ServletContext servletContext) {
    return Optional.ofNullable((Application) servletContext.getAttribute(ATTRIBUTE));
  }

  static Application install(ServletContext servletContext, AmbitListener listener) {
    if (find(servletContext).isPresent()) {
      throw new IllegalStateException(
          "Ambit is already installed in this web application. Join the lifespans with Lifespan.builder().include(...), or mount one with new AmbitFilter(lifespan).");
    }
    EnumSet<DispatcherType> all = EnumSet.allOf(DispatcherType.class);
    add(servletContext, "ambit", new AmbitFilter()).addMappingForUrlPatterns(all, false, "/*");
    // Filters mapped by servlet name run after all those mapped by URL, whenever they were added.
    add(servletContext, "ambit-innermost", new InnermostFilter())
        .addMappingForServletNames(all, true, "*");
    return new Application(servletContext, listener);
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
  static Application of(ServletContext servletContext) {
    return of(servletContext, null);
  }

  /** The same, with {@code given} as the lifespan of filters that stand alone. */
  static Application of(ServletContext servletContext, @Nullable RunningLifespan given) {
    return find(servletContext)
        .orElseGet(
            () -> {
              Application application = new Application(servletContext, null);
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

  boolean isInstalledBy(AmbitListener candidate) {
    return listener == candidate;
  }

  boolean hasListener() {
    return listener != null;
  }

  void start(RunningLifespan lifespan) {
    started = new Started(lifespan);
  }

  Optional<RunningLifespan> running() {
    return started().map(state -> state.lifespan);
  }

  Optional<Started> started() {
    return Optional.ofNullable(started);
  }

  void stop() {
    running().ifPresent(RunningLifespan::close);
  }

  @Nullable Exchange exchangeOf(ServletRequest request) {
    return (Exchange) request.getAttribute(exchangeAttribute);
  }

  /**
   * Admits a request, or returns null.
   *
   * @param ended the request's earlier exchange, if the container shows an error page after its end
   */
  @Nullable Exchange admit(HttpServletRequest request, @Nullable Exchange ended) {
    Started state = started;
    Admission admission = state == null ? null : state.lifespan.tryAdmit().orElse(null);
    if (state == null || admission == null) {
      return null;
    }
    RequestInfo info = ended == null ? new RequestInfo(request) : ended.info;
    Context start =
        ended == null
            ? Registry.openIn(state.state.with(RequestInfo.CURRENT, info))
            : ended.shared.context();
    // Without a listener nothing would end a session's scope, so none is offered.
    Exchange exchange;
    try {
      exchange = new Exchange(info, start, admission, state, hasListener());
    } catch (ScopeException scopesAreShutDown) {
      admission.close();
      return null;
    }
    request.setAttribute(exchangeAttribute, exchange);
    return exchange;
  }
}
