package dev.ambit.benchmarks.http;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Web;
import java.io.IOException;
import java.util.Map;

/** What Ambit's filter costs a servlet that does nothing, on Tomcat. */
public final class FilterCost {
  private FilterCost() {}

  public static void main(String[] args) throws IOException {
    Comparison comparison = new Comparison();
    // Several pairs, since two JVMs that run the same code differ by more than the filter costs.
    for (int pair = 0; pair < 4; pair++) {
      try (ServerProcess with = new ServerProcess(Trivial.class.getName(), Map.of(), "with");
          ServerProcess without = new ServerProcess(Trivial.class.getName(), Map.of(), "without")) {
        comparison.add(with, without, 12, 10);
      }
    }
    comparison.print("the filter");
  }

  /** The server. */
  public static final class Trivial {
    private Trivial() {}

    public static void main(String[] args) throws InterruptedException {
      Server server =
          ServletContainer.TOMCAT.start(
              (classes, app) -> {
                if (args[0].equals("with")) {
                  AmbitListener.install(app, Lifespan.builder().build());
                }
                Web.route(app, "/*", (request, response) -> response.getOutputStream().write('x'));
              });
      Runtime.getRuntime().addShutdownHook(new Thread(server::close));
      System.out.println("open at " + server.uri("/"));
      Thread.currentThread().join();
    }
  }
}
