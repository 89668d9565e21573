package dev.ambit.shop;

import dev.ambit.servlet.AmbitListener;
import dev.ambit.toolbar.Toolbar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.ExpandWar;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ErrorPage;

/** The shop on embedded Tomcat, on loopback. */
final class ShopServer implements AutoCloseable {
  private final Path scratch = Files.createTempDirectory("ambit-shop");
  private final Tomcat tomcat = new Tomcat();
  private final StandardContext context;

  ShopServer(int port, Toolbar toolbar) throws IOException, LifecycleException {
    tomcat.setBaseDir(scratch.toString());
    tomcat.setPort(port);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", "127.0.0.1");
    connector.setThrowOnFailure(true);

    context = (StandardContext) tomcat.addContext("", null);
    context.addServletContainerInitializer(new Shop(toolbar), Set.of());
    ErrorPage errors = new ErrorPage();
    errors.setLocation(Routes.ERROR_PAGE);
    context.addErrorPage(errors);
    // These look for leaks of a redeployed WAR, and warn unless the JVM is given --add-opens.
    context.setClearReferencesThreadLocals(false);
    context.setClearReferencesRmiTargets(false);

    try {
      tomcat.start();
      if (!context.getState().isAvailable()) {
        throw new LifecycleException("The shop failed to start. The log above says why.");
      }
    } catch (LifecycleException e) {
      stopTomcat();
      throw e;
    }
  }

  String address() {
    return "http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/";
  }

  /** Drains requests while Tomcat can still answer them, then stops it. */
  @Override
  public void close() throws LifecycleException {
    try {
      AmbitListener.running(context.getServletContext()).close();
    } finally {
      stopTomcat();
    }
  }

  private void stopTomcat() throws LifecycleException {
    try {
      tomcat.stop();
      tomcat.destroy();
    } finally {
      ExpandWar.delete(scratch.toFile());
    }
  }
}
