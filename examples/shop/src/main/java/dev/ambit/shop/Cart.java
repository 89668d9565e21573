package dev.ambit.shop;

import dev.ambit.inject.Component;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One visitor's cart in each shop. Two browser tabs may use it at once, so it is synchronized. */
@Component(scope = "session", proxied = true)
class Cart {
  private final Map<String, List<Catalog.Product>> byTenant = new HashMap<>();

  synchronized void add(Catalog.Product product) {
    byTenant.computeIfAbsent(Shop.TENANT.get(), tenant -> new ArrayList<>()).add(product);
  }

  synchronized List<Catalog.Product> items() {
    return List.copyOf(byTenant.getOrDefault(Shop.TENANT.get(), List.of()));
  }

  synchronized List<Catalog.Product> takeAll() {
    List<Catalog.Product> items = items();
    byTenant.remove(Shop.TENANT.get());
    return items;
  }
}
