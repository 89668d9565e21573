package dev.ambit.shop;

import dev.ambit.toolbar.Toolbar;
import java.io.IOException;
import java.net.BindException;
import org.apache.catalina.LifecycleException;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Runs the shop until the process is told to stop. */
public final class Main {
  private Main() {}

  public static void main(String[] args)
      throws IOException, LifecycleException, InterruptedException {
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();

    String port = args.length == 0 ? "8080" : args[0];
    if (args.length > 1 || !port.matches("[0-9]{1,5}") || Integer.parseInt(port) > 65_535) {
      System.err.println(
          "Usage: ./demo [port], with a port from 1 to 65535, or 0 for any free one.");
      System.exit(2);
    }
    // A demo is for looking inside. A real application would turn this on only in development.
    Toolbar toolbar =
        Toolbar.builder()
            .enabled(!"off".equals(System.getenv("SHOP_TOOLBAR")))
            .exclude("*.css", "/favicon.ico")
            .build();
    ShopServer server = start(Integer.parseInt(port), toolbar);
    toolbar.logLink(server.address());
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server)));
    System.out.printf("The shop is open at %s%n", server.address());
    System.out.printf(
        "Try: curl -H 'X-Tenant: globex' %swhoami%nPress Ctrl-C to stop.%n", server.address());
    Thread.currentThread().join();
  }

  private static ShopServer start(int port, Toolbar toolbar)
      throws IOException, LifecycleException {
    try {
      return new ShopServer(port, toolbar);
    } catch (LifecycleException e) {
      if (e.getCause() instanceof BindException refused) {
        boolean taken = String.valueOf(refused.getMessage()).contains("in use");
        System.err.printf(
            "Port %d %s. Choose another with ./demo PORT, or any free one with ./demo 0.%n",
            port, taken ? "is already in use" : "cannot be used (" + refused.getMessage() + ")");
        System.exit(1);
      }
      throw e;
    }
  }

  private static void stop(ShopServer server) {
    try {
      server.close();
      System.out.println("The shop is closed.");
    } catch (LifecycleException e) {
      throw new IllegalStateException("Tomcat did not stop cleanly", e);
    }
  }
}
