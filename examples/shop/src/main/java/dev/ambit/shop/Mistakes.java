package dev.ambit.shop;

import dev.ambit.ContextVar;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pages that go wrong on purpose, so that the toolbar has something to show. */
final class Mistakes {
  private static final Logger LOG = LoggerFactory.getLogger(Mistakes.class);
  private static final ContextVar<String> PRICING = ContextVar.named("pricing");

  private Mistakes() {}

  static void index(HttpServletRequest request, HttpServletResponse response) throws IOException {
    show(
        response,
        "Mistakes",
        "Each of these pages makes one mistake. The toolbar at the foot of the page shows it.");
  }

  /** One query for the products, then one more for each. */
  static void nPlusOne(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    int reviews = 0;
    for (Catalog.Product product : Catalog.products()) {
      reviews += Catalog.reviewsOf(product.sku()).size();
    }
    LOG.info("Counted {} reviews the slow way", reviews);
    show(
        response,
        "An N+1",
        "This page counted "
            + reviews
            + " reviews with a query for each product. See the SQL panel.");
  }

  /** A plain CompletableFuture does not carry the context. ContextFutures.supplyAsync would. */
  static void lostContext(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String tenant =
        CompletableFuture.supplyAsync(() -> Shop.TENANT.get())
            .exceptionally(lost -> "nobody")
            .join();
    show(
        response,
        "A lost context",
        "A task on the common pool worked for " + tenant + ". See the Threads panel.");
  }

  static void failure(HttpServletRequest request, HttpServletResponse response) {
    for (Catalog.Product product : Catalog.products()) {
      PRICING.runWith(
          product.sku(),
          () ->
              LOG.info(
                  "A third of {} is {}",
                  product.name(),
                  product.price().divide(BigDecimal.valueOf(3))));
    }
  }

  private static void show(HttpServletResponse response, String title, String message)
      throws IOException {
    Pages.render(response, "mistakes", Map.of("title", title, "message", message));
  }
}
