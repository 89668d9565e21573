package dev.ambit.testing;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.websocket.jakarta.server.config.JakartaWebSocketServletContainerInitializer;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.session.DefaultSessionIdManager;
import org.eclipse.jetty.session.HouseKeeper;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Embedded Jetty. */
final class JettyServer extends Server {
  /** Kept, since a logger's level is lost with it. Tests fail requests on purpose. */
  private static final Logger LOG = Logger.getLogger("org.eclipse.jetty");

  private final QueuedThreadPool pool;
  private final org.eclipse.jetty.server.Server jetty;
  private final ServerConnector connector;
  private final ServletContextHandler context =
      new ServletContextHandler(ServletContextHandler.SESSIONS);
  private final int threads;

  JettyServer(Settings settings, ServletContainerInitializer application) throws Exception {
    LOG.setLevel(Level.OFF);
    threads = settings.threads;
    // One more for the selector. With none in reserve, that one never runs a request.
    pool = new QueuedThreadPool(threads + 1, threads + 1);
    pool.setReservedThreads(0);
    jetty = new org.eclipse.jetty.server.Server(pool);
    connector = new ServerConnector(jetty, 0, 1);
    connector.setHost(HOST);
    jetty.addConnector(connector);
    context.setContextPath(settings.contextPath.isEmpty() ? "/" : settings.contextPath);
    // Expired sessions are looked for every second.
    DefaultSessionIdManager sessionIds = new DefaultSessionIdManager(jetty);
    HouseKeeper houseKeeper = new HouseKeeper();
    houseKeeper.setIntervalSec(1);
    sessionIds.setSessionHouseKeeper(houseKeeper);
    jetty.addBean(sessionIds, true);
    if (settings.webSockets) {
      JakartaWebSocketServletContainerInitializer.configure(context, null);
    }
    context.addServletContainerInitializer(application);
    if (settings.declaredListener != null) {
      context.addEventListener(settings.declaredListener.getConstructor().newInstance());
    }
    if (settings.errorPage) {
      ErrorPageErrorHandler pages = new ErrorPageErrorHandler();
      pages.addErrorPage(400, 599, "/error");
      context.setErrorHandler(pages);
    }
    jetty.setHandler(settings.gzip ? gzipped(context) : context);
    try {
      jetty.start();
    } catch (Exception e) {
      close();
      throw e;
    }
  }

  @Override
  public int port() {
    return connector.getLocalPort();
  }

  @Override
  public ServletContext servletContext() {
    return context.getServletContext();
  }

  @Override
  public <T> List<T> onEveryThread(Callable<T> probe) {
    return Workers.onEach(pool, threads, probe);
  }

  @Override
  public void close() {
    try {
      jetty.stop();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  @SuppressWarnings("removal") // its successor needs two more modules
  private static org.eclipse.jetty.server.Handler gzipped(ServletContextHandler context) {
    return new org.eclipse.jetty.server.handler.gzip.GzipHandler(context);
  }
}
