package dev.ambit.shop;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;

/** The shop's pages. Each runs its queries side by side on the pool; the tenant goes with them. */
final class Storefront {
  private Storefront() {}

  static void home(HttpServletRequest request, HttpServletResponse response) throws Exception {
    ExecutorService workers = Shop.WORKERS.get();
    Future<Optional<String>> title = workers.submit(Catalog::title);
    Future<List<Catalog.Product>> products = workers.submit(Catalog::products);
    Future<List<Catalog.Review>> reviews = workers.submit(Catalog::latestReviews);

    if (title.get().isEmpty()) {
      response.sendError(
          404, "There is no shop named " + Shop.TENANT.get() + ". Choose one above.");
      return;
    }
    Pages.render(
        response,
        "home",
        Map.of("title", title.get().get(), "products", products.get(), "reviews", reviews.get()));
  }

  static void product(HttpServletRequest request, HttpServletResponse response) throws Exception {
    String sku = Objects.toString(request.getParameter("sku"), "");
    ExecutorService workers = Shop.WORKERS.get();
    Future<Optional<Catalog.Product>> found = workers.submit(() -> Catalog.product(sku));
    Future<List<Catalog.Review>> reviews = workers.submit(() -> Catalog.reviewsOf(sku));

    Catalog.Product product = found.get().orElse(null);
    if (product == null) {
      response.sendError(404, "This shop has no such product.");
      return;
    }
    Pages.render(
        response,
        "product",
        Map.of("title", product.name(), "product", product, "reviews", reviews.get()));
  }
}
