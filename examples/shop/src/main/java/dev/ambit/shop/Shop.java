package dev.ambit.shop;

import dev.ambit.ContextVar;
import dev.ambit.concurrent.ContextExecutors;
import dev.ambit.inject.Container;
import dev.ambit.lifespan.Lifespan;
import dev.ambit.proxy.Proxies;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.toolbar.Toolbar;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.sql.DataSource;

/** The application: what it opens at startup, and its filters and pages. */
final class Shop implements ServletContainerInitializer {
  /** Whose shop this request is for. No method takes it as a parameter. */
  static final ContextVar<String> TENANT = ContextVar.named("tenant");

  /** Who is shopping. {@link #CUSTOMER} is an ordinary object that means this request's one. */
  static final ContextVar<Customer> CURRENT_CUSTOMER =
      ContextVar.withDefault("customer", new Customer("guest"));

  static final Customer CUSTOMER = Proxies.of(Customer.class, CURRENT_CUSTOMER);

  // Lifespan state: every request begins with these bound.
  static final ContextVar<DataSource> DATABASE = ContextVar.named("database");
  static final ContextVar<ExecutorService> WORKERS = ContextVar.named("workers");

  private final Toolbar toolbar;

  Shop(Toolbar toolbar) {
    this.toolbar = toolbar;
  }

  /** Opened from the top down, and closed from the bottom up once requests have drained. */
  private Lifespan lifespan() {
    return Lifespan.builder()
        .open(DATABASE, () -> toolbar.watch(Database.openPool()))
        .onStart(Database::createTables)
        .open(WORKERS, () -> ContextExecutors.wrap(Executors.newFixedThreadPool(8)))
        .include(components().asLifespan())
        .gracePeriod(Duration.ofSeconds(5))
        .build();
  }

  private static Container.Builder components() {
    return Container.builder()
        .scope("tenant", TENANT::get)
        .bind(DataSource.class)
        .toVariable(DATABASE)
        .add(Checkout.class, Cart.class, UnitOfWork.class, OrderNumbers.class);
  }

  private static Checkout checkout() {
    return Container.CURRENT.get().get(Checkout.class);
  }

  @Override
  public void onStartup(Set<Class<?>> classes, ServletContext application) {
    AmbitListener.install(application, lifespan());
    toolbar.install(application);

    application.getSessionCookieConfig().setAttribute("SameSite", "Lax");
    Routes routes = new Routes(application);
    routes.filter(new TenantFilter());
    routes.filter(new CustomerFilter());
    routes.get("", Storefront::home);
    routes.get("/product", Storefront::product);
    routes.get("/cart", (request, response) -> checkout().showCart(request, response));
    routes.post("/cart/add", (request, response) -> checkout().addToCart(request, response));
    routes.post("/checkout", (request, response) -> checkout().placeOrder(request, response));
    routes.get("/orders", (request, response) -> checkout().showOrders(request, response));
    routes.get("/catalog.csv", CatalogExport::download);
    routes.get("/mistakes", Mistakes::index);
    routes.get("/mistakes/n-plus-one", Mistakes::nPlusOne);
    routes.get("/mistakes/lost-context", Mistakes::lostContext);
    routes.get("/mistakes/failure", Mistakes::failure);
    routes.get("/whoami", WhoAmI::answer);
    routes.get("/shop.css", Pages::stylesheet);
    routes.get("/favicon.ico", (request, response) -> response.setStatus(204));
    routes.errorPage(Pages::error);
  }
}
