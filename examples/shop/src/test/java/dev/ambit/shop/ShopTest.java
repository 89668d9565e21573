package dev.ambit.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.ambit.testing.Threads;
import dev.ambit.toolbar.Toolbar;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ShopTest {
  static final Toolbar TOOLBAR = Toolbar.builder().enabled(true).build();
  static ShopServer server;
  final HttpClient browser =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .cookieHandler(new CookieManager())
          .build();

  @BeforeAll
  static void start() throws Exception {
    server = new ShopServer(0, TOOLBAR);
  }

  @AfterAll
  static void stop() throws Exception {
    server.close();
  }

  HttpResponse<String> get(String path, String... headers) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server.address() + path));
    return browser.send(
        (headers.length == 0 ? request : request.headers(headers)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  @Test
  void concurrentTenantsEachSeeThemselvesInAllThreePlaces() {
    ObjectMapper json = new ObjectMapper();
    Threads.race(
        16,
        client -> {
          for (int i = 0; i < 50; i++) {
            String tenant = "\"t\\" + client + "-" + i;
            assertThat(json.readValue(get("whoami", "X-Tenant", tenant).body(), Object.class))
                .isEqualTo(Map.of("request", tenant, "pool", tenant, "stage", tenant));
          }
          return null;
        });
  }

  @Test
  void eachTenantSeesOnlyItsOwnProducts() throws Exception {
    assertThat(get("").body())
        .contains("Acme Hardware", "Anvil", "Holds a knot")
        .doesNotContain("Sencha");
    assertThat(get("?tenant=globex").body())
        .contains("Globex Tea &amp; Coffee", "Sencha")
        .doesNotContain("Anvil");
    assertThat(get("product?sku=sencha").body()).contains("€11.20", "three infusions");
    assertThat(get("product?sku=anvil").statusCode()).isEqualTo(404);
  }

  @Test
  void theErrorPageShowsTheTenantAsText() throws Exception {
    HttpResponse<String> response = get("", "X-Tenant", "<i>x");
    assertThat(response.statusCode()).isEqualTo(404);
    assertThat(response.body())
        .contains("no shop named &lt;i&gt;x", "tenant <b>&lt;i&gt;x</b>")
        .doesNotContain("<i>");
  }

  @Test
  void aLongTenantNameIsRefusedWithTheLimit() throws Exception {
    HttpResponse<String> response = get("whoami", "X-Tenant", "x".repeat(65));
    assertThat(response.statusCode()).isEqualTo(400);
    assertThat(response.body()).contains("1 to 64 characters");
  }

  @Test
  void theCustomerProxyMeansEachRequestsOwnCustomer() throws Exception {
    assertThat(get("", "X-Customer", "ada").body()).contains("Served to <b>ada</b>");
    assertThat(get("").body()).contains("Served to <b>guest</b>");
  }

  @Test
  void theExportIsStreamedInItsRequestsContextAndKeepsNamesAsText() throws Exception {
    assertThat(get("catalog.csv", "X-Tenant", "globex", "X-Customer", "=1+1,x").body().lines())
        .hasSize(7)
        .startsWith("line,sku,name,price,exported for", "1,assam,Assam,8.40,\"'=1+1,x\"")
        .endsWith("6,pot,Teapot,45.00,\"'=1+1,x\"");
  }

  int post(String path) throws Exception {
    return browser
        .send(
            HttpRequest.newBuilder(URI.create(server.address() + path))
                .POST(HttpRequest.BodyPublishers.noBody())
                .build(),
            HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }

  @Test
  void aCartBelongsToItsSessionAndEachTenantsOrderIsConfirmedAfterTheResponse() throws Exception {
    assertThat(List.of(post("checkout"), post("cart/add?sku=saw"), post("cart/add?sku=rope")))
        .containsExactly(400, 303, 303);
    assertThat(get("cart").body()).contains("Pull saw", "€53.90");
    assertThat(new ShopTest().get("cart").body()).contains("Nothing yet");
    assertThat(post("checkout")).isEqualTo(303);
    assertThat(List.of(post("cart/add?tenant=globex&sku=pot"), post("checkout"))).containsOnly(303);
    await()
        .until(
            () ->
                get("orders").body().contains("<td>1</td><td>€45.00</td><td>confirmed")
                    && get("orders", "X-Tenant", "acme")
                        .body()
                        .contains("<td>1</td><td>€53.90</td><td>confirmed"));
  }

  String panel(String path, String title) throws Exception {
    return TOOLBAR
        .recorder()
        .get(get(path).headers().firstValue("X-Ambit-Request").orElseThrow())
        .stats()
        .get(title)
        .toString();
  }

  @Test
  void theToolbarShowsEachMistake() throws Exception {
    assertThat(panel("mistakes/n-plus-one", "SQL"))
        .contains("7 queries", "Likely N+1: this ran 6 times", "Catalog.reviewsOf");
    await()
        .until(
            () -> panel("mistakes/lost-context", "Threads").contains("Lost context at Mistakes"));
    assertThat(panel("mistakes/failure", "Exception"))
        .contains("ArithmeticException", "[pricing, hammer, Mistakes.failure");
  }
}
