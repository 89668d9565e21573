package dev.ambit.servlet;

import static java.util.Objects.requireNonNull;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.lifespan.RunningLifespan;
import dev.ambit.servlet.internal.request.Exchange;
import dev.ambit.servlet.internal.request.WebApplication;
import dev.ambit.servlet.internal.session.SessionScopes;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.http.HttpSessionAttributeListener;
import jakarta.servlet.http.HttpSessionBindingEvent;
import jakarta.servlet.http.HttpSessionEvent;
import jakarta.servlet.http.HttpSessionListener;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Ties a {@link Lifespan} to a web application: starts it before the first request, and shuts it
 * down when the application stops. From a {@link ServletContainerInitializer}:
 *
 * <pre>{@code
 * AmbitListener.install(servletContext, LIFESPAN);
 * }</pre>
 *
 * <p>Or declare a subclass, by {@code @WebListener} or in {@code web.xml}, whose constructor passes
 * the lifespan. Either way an {@link AmbitFilter} is put in front of the application's filters.
 */
public class AmbitListener
    implements ServletContextListener,
        ServletRequestListener,
        HttpSessionListener,
        HttpSessionAttributeListener {
  private final Supplier<RunningLifespan> starter;

  /** For a subclass that the container makes. */
  protected AmbitListener(Lifespan lifespan) {
    this(requireNonNull(lifespan, "lifespan")::start);
  }

  private AmbitListener(Supplier<RunningLifespan> starter) {
    this.starter = starter;
  }

  /**
   * Adds the listener and the filter. Call it before adding other filters, so that they run inside
   * the request's context.
   *
   * @throws IllegalStateException if Ambit is already installed there
   */
  public static void install(ServletContext servletContext, Lifespan lifespan) {
    install(servletContext, new AmbitListener(lifespan));
  }

  /**
   * Like {@link #install(ServletContext, Lifespan)}, for a lifespan that a framework has started.
   */
  public static void install(ServletContext servletContext, RunningLifespan running) {
    requireNonNull(running, "running");
    install(servletContext, new AmbitListener(() -> running));
  }

  private static void install(ServletContext servletContext, AmbitListener listener) {
    WebApplication.install(servletContext, listener, new AmbitFilter());
    servletContext.addListener(listener);
  }

  /**
   * Returns the application's running lifespan. An embedded server should close it before it stops
   * the container, so that requests in flight can finish.
   *
   * @throws IllegalStateException if none has started there
   */
  public static RunningLifespan running(ServletContext servletContext) {
    return WebApplication.find(servletContext)
        .flatMap(WebApplication::running)
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "No lifespan has started in this web application. Call AmbitListener.install(servletContext, lifespan) from an initializer; if it was called, see the log for a failed startup."));
  }

  @Override
  public final void contextInitialized(ServletContextEvent event) {
    ServletContext servletContext = event.getServletContext();
    WebApplication.find(servletContext)
        .filter(application -> application.isInstalledBy(this))
        .orElseGet(() -> WebApplication.install(servletContext, this, new AmbitFilter()))
        .start(starter.get());
  }

  @Override
  public final void contextDestroyed(ServletContextEvent event) {
    WebApplication.find(event.getServletContext()).ifPresent(WebApplication::stop);
  }

  @Override
  public final void requestDestroyed(ServletRequestEvent event) {
    WebApplication.find(event.getServletContext())
        .map(application -> application.exchangeOf(event.getServletRequest()))
        .ifPresent(Exchange::requestDestroyed);
  }

  @Override
  public final void sessionDestroyed(HttpSessionEvent event) {
    endSession(event, SessionScopes.storedId(event.getSession()));
  }

  @Override
  public final void attributeRemoved(HttpSessionBindingEvent event) {
    if (event.getName().equals(SessionScopes.ATTRIBUTE)) {
      endSession(event, event.getValue());
    }
  }

  private static void endSession(HttpSessionEvent event, @Nullable Object scopeId) {
    WebApplication.find(event.getSession().getServletContext())
        .flatMap(WebApplication::started)
        .ifPresent(started -> started.endSession(scopeId));
  }
}
