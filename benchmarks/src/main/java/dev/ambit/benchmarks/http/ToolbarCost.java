package dev.ambit.benchmarks.http;

import dev.ambit.benchmarks.Heap;
import dev.ambit.toolbar.Recorder;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Map;
import java.util.UUID;
import org.h2.jdbcx.JdbcDataSource;

/** What the toolbar costs the shop's front page, which runs three queries on a pool. */
public final class ToolbarCost {
  private static final String SHOP = "dev.ambit.shop.Main";
  private static final String TOKEN = UUID.randomUUID().toString();

  private ToolbarCost() {}

  public static void main(String[] args) throws Exception {
    try (ServerProcess on = new ServerProcess(SHOP, Map.of("AMBIT_TOOLBAR_TOKEN", TOKEN), "0");
        ServerProcess off = new ServerProcess(SHOP, Map.of("SHOP_TOOLBAR", "off"), "0")) {
      Comparison comparison = new Comparison();
      comparison.add(on, off, 50, 20);
      comparison.print("the toolbar");
      memory(on);
    }
    manyQueries();
  }

  private static void memory(ServerProcess shop) throws IOException, InterruptedException {
    long before = shop.heap();
    long requests = 0;
    while (requests < 100_000) {
      requests += shop.load(3).requests();
    }
    long full = shop.heap();
    System.out.printf(
        "Live heap: %d KB, and %d KB after %d more requests%n",
        before / 1024, full / 1024, requests);
    HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create(shop.address + "_ambit/api/requests"))
                .header("Authorization", "Bearer " + TOKEN)
                .DELETE()
                .build(),
            HttpResponse.BodyHandlers.discarding());
    System.out.printf("Clearing a history of 50 frees %d KB%n", (full - shop.heap()) / 1024);
  }

  private static void manyQueries() throws SQLException {
    JdbcDataSource h2 = new JdbcDataSource();
    h2.setURL("jdbc:h2:mem:");
    try (Recorder recorder = Recorder.builder().build();
        Connection connection = recorder.watch(h2).getConnection();
        PreparedStatement statement = connection.prepareStatement("select cast(? as int)")) {
      // Ten, since the heap cannot be measured finely enough for one.
      for (int request = 0; request < 10; request++) {
        recorder.call(
            "many",
            () -> {
              for (int i = 0; i < 100_000; i++) {
                statement.setInt(1, i);
                statement.execute();
              }
              return true;
            });
      }
      long full = Heap.used();
      recorder.clear();
      System.out.printf(
          "A request with 100,000 queries keeps %d KB%n", (full - Heap.used()) / 10 / 1024);
    }
  }
}
