package dev.ambit.shop;

import dev.ambit.inject.Component;
import dev.ambit.scope.Scopes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A singleton. What it is given are proxies, which mean this session's, request's and tenant's. */
@Component
final class Checkout {
  private static final Logger LOG = LoggerFactory.getLogger(Checkout.class);

  private final Cart cart;
  private final UnitOfWork work;
  private final OrderNumbers numbers;

  Checkout(Cart cart, UnitOfWork work, OrderNumbers numbers) {
    this.cart = cart;
    this.work = work;
    this.numbers = numbers;
  }

  record Order(int number, BigDecimal total, String status) {}

  void showCart(HttpServletRequest request, HttpServletResponse response) throws IOException {
    List<Catalog.Product> items = cart.items();
    Pages.render(
        response,
        "cart",
        Map.of(
            "title", "Your cart", "items", items, "empty", items.isEmpty(), "total", total(items)));
  }

  void addToCart(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Optional<Catalog.Product> product =
        Catalog.product(Objects.toString(request.getParameter("sku"), ""));
    if (product.isEmpty()) {
      response.sendError(404, "This shop has no such product.");
      return;
    }
    cart.add(product.get());
    response.sendRedirect("/cart", 303);
  }

  void placeOrder(HttpServletRequest request, HttpServletResponse response)
      throws IOException, SQLException {
    List<Catalog.Product> items = cart.takeAll();
    if (items.isEmpty()) {
      response.sendError(400, "Your cart is empty. Add a product first.");
      return;
    }
    int number = numbers.next();
    work.update(
        "insert into orders values (?, ?, ?, 'received')", Shop.TENANT.get(), number, total(items));
    work.commit();
    // A holding executor keeps the unit of work open until this task is done, after the response.
    Scopes.CURRENT.get().holding(Shop.WORKERS.get()).execute(() -> confirm(number));
    response.sendRedirect("/orders", 303);
  }

  void showOrders(HttpServletRequest request, HttpServletResponse response) throws IOException {
    List<Order> orders =
        Database.query(
            "select number, total, status from orders where tenant = ? order by number desc limit 20",
            row -> new Order(row.getInt(1), row.getBigDecimal(2), row.getString(3)),
            Shop.TENANT.get());
    Pages.render(response, "orders", Map.of("title", "Orders", "orders", orders));
  }

  private void confirm(int number) {
    try {
      Thread.sleep(800); // stands for a slow mail server
      work.update(
          "update orders set status = 'confirmed' where tenant = ? and number = ?",
          Shop.TENANT.get(),
          number);
      work.commit();
      LOG.info("Order {} is confirmed", number);
    } catch (SQLException | InterruptedException e) {
      LOG.error("Order {} was not confirmed", number, e);
    }
  }

  private static BigDecimal total(List<Catalog.Product> items) {
    return items.stream().map(Catalog.Product::price).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
