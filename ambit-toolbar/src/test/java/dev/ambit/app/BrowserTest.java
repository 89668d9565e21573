package dev.ambit.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.lifespan.Lifespan;
import dev.ambit.servlet.AmbitListener;
import dev.ambit.testing.Chromium;
import dev.ambit.testing.Server;
import dev.ambit.testing.ServletContainer;
import dev.ambit.testing.Web;
import dev.ambit.toolbar.Toolbar;
import jakarta.servlet.ServletContext;
import java.io.InputStream;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

@Tag("slow")
class BrowserTest {
  static final String STRICT =
      "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'; require-trusted-types-for 'script'";
  static final String MARKUP = "<img src=x id=injected>";
  static final Map<String, String> LIBRARIES =
      Map.of(
          "htmx",
          "htmx.org/2.0.7/dist/htmx.min.js",
          "turbo",
          "hotwired__turbo/8.0.21/dist/turbo.es2017-umd.js");

  static Server server;
  ChromeDriver browser;

  static void page(ServletContext app, String path, String policy, String head, String body) {
    Web.route(
        app,
        path,
        (request, response) -> {
          RecorderTest.STEP.set(MARKUP);
          response.setHeader("Content-Security-Policy", policy);
          response.setContentType("text/html");
          response
              .getWriter()
              .print(
                  "<!doctype html><html><head><title>t</title>"
                      + head
                      + "</head><body>"
                      + body
                      + "</body></html>");
        });
  }

  @BeforeAll
  static void serve() {
    server =
        ServletContainer.TOMCAT.start(
            (classes, app) -> {
              AmbitListener.install(app, Lifespan.builder().build());
              Toolbar.builder()
                  .enabled(true)
                  .token("t")
                  .exclude("/library/*", "*.ico")
                  .build()
                  .install(app);
              page(app, "/strict", STRICT, "", "");
              page(app, "/based", STRICT, "<base href='http://localhost:1/'>", "");
              page(
                  app,
                  "/nonce",
                  "script-src 'nonce-r4nd0m' 'strict-dynamic'; style-src 'none'",
                  "",
                  "");
              page(app, "/no-fetch", "default-src 'none'; script-src 'self'", "", "");
              page(
                  app,
                  "/htmx",
                  "",
                  "<script src=/library/htmx></script>",
                  "<a id=go href=/next hx-get=/next hx-target=body>go</a>");
              page(
                  app,
                  "/turbo",
                  "",
                  "<script src=/library/turbo></script>",
                  "<a id=go href=/turbo-next>go</a>");
              page(
                  app, "/turbo-next", "", "<script src=/library/turbo></script>", "<p id=arrived>");
              page(app, "/next", "", "", "<p id=arrived>");
              Web.route(app, "/favicon.ico", (request, response) -> response.setStatus(204));
              Web.route(
                  app,
                  "/fails",
                  (request, response) -> {
                    throw new ArithmeticException(MARKUP);
                  });
              Web.route(
                  app,
                  "/library/*",
                  (request, response) -> {
                    response.setContentType("text/javascript");
                    try (InputStream in =
                        BrowserTest.class.getResourceAsStream(
                            "/META-INF/resources/webjars/"
                                + LIBRARIES.get(request.getPathInfo().substring(1)))) {
                      in.transferTo(response.getOutputStream());
                    }
                  });
            });
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void logIn() {
    browser = Chromium.start();
    open("/_ambit/?token=t");
  }

  @AfterEach
  void quit() {
    if (browser != null) {
      browser.quit();
    }
  }

  void open(String path) {
    browser.get(server.uri(path).toString());
  }

  WebElement find(String selector) {
    return Chromium.findInToolbar(browser, selector);
  }

  void awaitText(String selector, String... parts) {
    await()
        .ignoreExceptions()
        .untilAsserted(() -> assertThat(find(selector).getText()).contains(parts));
  }

  void click(String selector) {
    await().ignoreExceptions().untilAsserted(() -> find(selector).click());
  }

  void press(CharSequence... keys) {
    new Actions(browser).sendKeys(keys).perform();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/strict", "/nonce", "/based"})
  void theBarWorksByKeyboardUnderAStrictPolicyAndShowsMarkupAsText(String path) {
    open(path);
    awaitText("[data-title=Request]", "200");
    assertThat(find(".dock").getCssValue("position")).isEqualTo("fixed");
    press(Keys.TAB, Keys.TAB, Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, Keys.ENTER);
    awaitText("#panel", "step", MARKUP, "BrowserTest.java");
    press(Keys.ESCAPE, Keys.ARROW_LEFT, Keys.ENTER);
    awaitText("#panel", "Request headers");
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
  }

  @Test
  void aPageThatMayNotFetchStillLinksToTheHistory() {
    open("/no-fetch");
    awaitText(".bar", "may not fetch", "History");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/htmx", "/turbo"})
  void theBarSurvivesASwapAndListsItsCall(String path) {
    open(path);
    browser.executeScript("window.sameDocument = true");
    browser.findElement(By.id("go")).click();
    await().until(() -> !browser.findElements(By.id("arrived")).isEmpty());
    assertThat(browser.executeScript("return window.sameDocument")).isEqualTo(true);
    assertThat(browser.findElements(By.tagName("ambit-toolbar"))).hasSize(1);
    click("[data-title=Fetch]");
    awaitText("#panel", path.equals("/htmx") ? "XHR" : "fetch");
    click("#panel td button");
    awaitText("#panel", "next", "not a top-level navigation");
  }

  @Test
  void theHistoryFiltersOpensAFailureAndExplainsAnEviction() {
    server.get("/strict");
    server.get("/fails");
    open("/_ambit/");
    find("input[type=search]").sendKeys("500 fail");
    await().until(() -> !find("nav").getText().contains("/strict"));
    click("nav a");
    awaitText("#panel", "java.lang.ArithmeticException: " + MARKUP, "recorder.restore");
    String address = browser.getCurrentUrl();
    click("aside header button");
    awaitText("nav", "No request has been recorded");
    browser.get(address);
    awaitText("#panel", "evicted or cleared");
  }
}
