package dev.ambit.shop;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The current tenant's products. These run on pool threads, and read the tenant there. */
final class Catalog {
  private static final String PRODUCTS =
      "select sku, name, description, price from product where tenant = ?";
  private static final String REVIEWS =
      "select p.name, r.stars, r.remark from review r join product p on p.tenant = r.tenant and p.sku = r.sku where r.tenant = ?";

  private Catalog() {}

  record Product(String sku, String name, String description, BigDecimal price) {
    static Product of(ResultSet row) throws SQLException {
      return new Product(
          row.getString(1), row.getString(2), row.getString(3), row.getBigDecimal(4));
    }
  }

  record Review(String product, String stars, String remark) {
    static Review of(ResultSet row) throws SQLException {
      return new Review(row.getString(1), "★".repeat(row.getInt(2)), row.getString(3));
    }
  }

  static Optional<String> title() {
    return Database.query(
            "select title from shop where tenant = ?", row -> row.getString(1), Shop.TENANT.get())
        .stream()
        .findFirst();
  }

  static List<Product> products() {
    return Database.query(PRODUCTS + " order by name", Product::of, Shop.TENANT.get());
  }

  static Optional<Product> product(String sku) {
    return Database.query(PRODUCTS + " and sku = ?", Product::of, Shop.TENANT.get(), sku).stream()
        .findFirst();
  }

  static List<Review> latestReviews() {
    return Database.query(REVIEWS + " order by r.id desc limit 3", Review::of, Shop.TENANT.get());
  }

  static List<Review> reviewsOf(String sku) {
    return Database.query(
        REVIEWS + " and r.sku = ? order by r.id desc", Review::of, Shop.TENANT.get(), sku);
  }
}
