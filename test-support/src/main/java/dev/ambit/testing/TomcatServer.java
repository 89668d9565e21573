package dev.ambit.testing;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.logging.Logger;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.servlets.DefaultServlet;
import org.apache.catalina.session.StandardManager;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.apache.tomcat.util.http.fileupload.FileUtils;
import org.apache.tomcat.websocket.server.WsSci;

/** Embedded Tomcat. */
final class TomcatServer extends Server {
  /** Kept, since a logger's settings are lost with it. Tests fail requests on purpose. */
  private static final Logger LOG = Logger.getLogger("org.apache");

  private final Tomcat tomcat = new Tomcat();
  private final Path base = Files.createTempDirectory("tomcat");
  private final StandardContext context;
  private final int threads;

  TomcatServer(Settings settings, ServletContainerInitializer application)
      throws IOException, LifecycleException {
    LOG.setUseParentHandlers(false);
    threads = settings.threads;
    tomcat.setBaseDir(base.toString());
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", HOST);
    connector.setProperty("minSpareThreads", String.valueOf(threads));
    connector.setProperty("maxThreads", String.valueOf(threads));
    connector.setProperty("maxKeepAliveRequests", "-1");
    connector.setProperty("compression", settings.gzip ? "force" : "off");
    context = (StandardContext) tomcat.addContext(settings.contextPath, null);
    Tomcat.addServlet(context, "default", new DefaultServlet()).addMapping("/");
    // Expired sessions are looked for every second.
    tomcat.getEngine().setBackgroundProcessorDelay(1);
    StandardManager sessions = new StandardManager();
    sessions.setProcessExpiresFrequency(1);
    context.setManager(sessions);
    if (settings.webSockets) {
      context.addServletContainerInitializer(new WsSci(), Set.of());
    }
    context.addServletContainerInitializer(application, Set.of());
    if (settings.declaredListener != null) {
      context.addApplicationListener(settings.declaredListener.getName());
    }
    if (settings.errorPage) {
      ErrorPage page = new ErrorPage();
      page.setLocation("/error");
      context.addErrorPage(page);
    }
    try {
      tomcat.start();
      if (!context.getState().isAvailable()) {
        throw new LifecycleException("The application failed to start");
      }
    } catch (LifecycleException e) {
      close();
      throw e;
    }
  }

  @Override
  public int port() {
    return tomcat.getConnector().getLocalPort();
  }

  @Override
  public ServletContext servletContext() {
    return context.getServletContext();
  }

  @Override
  public <T> List<T> onEveryThread(Callable<T> probe) {
    return Workers.onEach(tomcat.getConnector().getProtocolHandler().getExecutor(), threads, probe);
  }

  @Override
  public void close() {
    try {
      tomcat.stop();
      tomcat.destroy();
      FileUtils.deleteDirectory(base.toFile());
    } catch (LifecycleException | IOException e) {
      throw new AssertionError(e);
    } finally {
      // Or the next server would make this one's folder again.
      System.clearProperty("catalina.home");
    }
  }
}
