package dev.ambit.testing;

import jakarta.servlet.ServletContainerInitializer;

/** The real servlet containers that tests run on. */
public enum ServletContainer {
  TOMCAT,
  JETTY;

  /**
   * Starts on a free loopback port. Failed requests are sent to {@code /error}, if it is mapped.
   */
  public Server start(ServletContainerInitializer application) {
    return start(new Server.Settings(), application);
  }

  public Server start(Server.Settings settings, ServletContainerInitializer application) {
    try {
      return this == TOMCAT
          ? new TomcatServer(settings, application)
          : new JettyServer(settings, application);
    } catch (Exception e) {
      throw new IllegalStateException(this + " did not start", e);
    }
  }
}
