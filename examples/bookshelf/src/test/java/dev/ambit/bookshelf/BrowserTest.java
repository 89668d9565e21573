package dev.ambit.bookshelf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ambit.testing.Chromium;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * With {@code -Dambit.pictures=true} it also leaves a picture of each panel, in both themes, in
 * {@code target}.
 */
@Tag("slow")
class BrowserTest {
  static ConfigurableApplicationContext application;
  static ChromeDriver browser;

  @BeforeAll
  static void logIn() {
    browser = Chromium.start();
    browser.manage().window().setSize(new Dimension(1300, 860));
    application =
        SpringApplication.run(
            Bookshelf.class,
            "--server.port=0",
            "--ambit.toolbar.token=t",
            "--spring.security.user.password=hunter2");
    open("/_ambit/?token=t");
    open("/login");
    browser.findElement(By.name("username")).sendKeys("reader");
    browser.findElement(By.name("password")).sendKeys("hunter2\n");
    await().until(() -> browser.getTitle().equals("Bookshelf"));
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.quit();
    }
    if (application != null) {
      application.close();
    }
  }

  static void open(String path) {
    browser.get(
        "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port") + path);
  }

  static WebElement find(String selector) {
    return Chromium.findInToolbar(browser, selector);
  }

  static void click(String title) {
    await().ignoreExceptions().untilAsserted(() -> find("[data-title=" + title + "]").click());
  }

  static void awaitText(String selector, String... parts) {
    await()
        .ignoreExceptions()
        .untilAsserted(
            () -> assertThat(find(selector).getText()).contains(parts).doesNotContain("hunter2"));
  }

  static void panel(String page, String title, String... parts) throws IOException {
    click(title);
    awaitText("#panel", parts);
    picture(page + "-" + title);
  }

  static void picture(String name) throws IOException {
    for (String theme :
        Boolean.getBoolean("ambit.pictures") ? List.of("dark", "light") : List.<String>of()) {
      browser.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", theme))));
      Files.write(
          Path.of("target", name + "-" + theme + ".png"),
          browser.getScreenshotAs(OutputType.BYTES));
    }
  }

  @Test
  void eachPanelExplainsASlowPageUnderANoncePolicy() throws IOException {
    open("/priced");
    panel("slow", "Timer", "In outgoing HTTP", "In rendering", "Pages.priced(Pages.java:");
    assertThat(find(".flame").getText()).contains("Pages.priced(", "Prices.quote(");
    assertThat(find(".flame").findElement(By.cssSelector("a")).getDomAttribute("href"))
        .startsWith("idea://open");
    assertThat(find("[data-title=Timer]").getDomAttribute("class")).isEqualTo("warning");
    panel("slow", "Request", "Shown.", "strict-dynamic");
    panel(
        "slow",
        "Route",
        "/priced",
        "Pages#priced",
        "shelf",
        "notice",
        "Render time",
        "SPRING_SECURITY_CONTEXT");
    panel("slow", "Security", "reader", "ROLE_READER");
    panel("slow", "Context", "branch", "north", "locale");
    panel("slow", "Components", "Request-scoped beans");
    panel(
        "slow",
        "Threads",
        "Prices.quote",
        "query",
        "transaction",
        "outgoing call",
        "rendering",
        "log line");
    panel("slow", "HTTP", "/prices/1", "200", "Prices.quote(Prices.java:");
    panel("slow", "Cache", "counts", "hit", "Pages.shelf(");
    panel("slow", "Logs", "Asking for a price");
    panel("slow", "SQL", "Likely N+1: this ran 4 times", "\nfrom subject", "committed");
    assertThat(find("#panel a").getDomAttribute("href"))
        .matches("idea://open\\?file=/.*/dev/ambit/bookshelf/Lending.java&line=\\d+");
    assertThat(find(".sql").getSize().width).isGreaterThan(900);
    assertThat(find(".bar").getDomProperty("scrollWidth"))
        .isEqualTo(find(".bar").getDomProperty("clientWidth"));
    assertThat(find(".bar").getSize().height).isLessThan(50);

    open("/_ambit/");
    awaitText("nav", "N+1", "slow", "Lending.takeStock");
  }

  @Test
  void routesAreSortedAndTwoRecordingsCompared() throws IOException {
    List.of("/priced", "/", "/priced", "/_ambit/").forEach(BrowserTest::open);
    click("Routes");
    awaitText("#panel", "GET /priced", "Most queries");
    picture("routes");
    click("route");
    click("route");
    awaitText("#panel tbody tr", "POST");
    click("queries");
    await().ignoreExceptions().untilAsserted(() -> find("#panel a.compare").click());
    awaitText("#panel", "Before", "After", "Wall", "Queries");
    picture("comparison");
  }

  @Test
  void onAPhoneTheBarIsOneRowInSight() throws IOException {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 390, "height", 760, "deviceScaleFactor", 1, "mobile", true));
    try {
      open("/");
      browser.executeScript(
          """
    document.head.append(Object.assign(document.createElement('meta'), {name: 'viewport', content: 'width=device-width, initial-scale=1'}));
    document.body.style.width = '900px';""");
      awaitText(".bar", "SQL");
      await()
          .until(
              () ->
                  (Boolean)
                      browser.executeScript(
                          """
    const box = arguments[0].getBoundingClientRect(), seen = visualViewport;
    return box.height < 50 && box.width <= 390 && box.bottom <= seen.offsetTop + seen.height + 1;""",
                          find(".bar")));
      panel("phone", "SQL", "select");
    } finally {
      browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void aPageLinksToTheRequestThatRedirectedToIt() throws IOException {
    open("/");
    browser.findElement(By.id("lend-1")).click();
    await().until(() -> !browser.findElements(By.id("notice")).isEmpty());
    panel("after", "Route", "Flash attributes received", "notice");
    click("Redirected");
    awaitText("#panel", "POST /books/1/loans", "/books/{id}/loans", "Flash attributes sent");

    browser.executeCdpCommand(
        "Browser.grantPermissions",
        Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
    click("curl");
    awaitText("#panel", "Copied");
    assertThat(
            (String)
                browser.executeAsyncScript("navigator.clipboard.readText().then(arguments[0])"))
        .startsWith("curl ")
        .contains("-X 'POST'", "/books/1/loans'")
        .doesNotContain("JSESSIONID");
  }

  @Test
  void aFailureOpensOnItsOwnLineAndItsUpdateIsSeenRolledBack() throws IOException {
    open("/");
    browser.findElement(By.id("lend-2")).click();
    await().until(() -> browser.getPageSource().contains("Whitelabel"));
    panel("failed", "SQL", "update book", "rolled back");
    panel("failed", "Logs", "Servlet.service()", "No copy of Moby-Dick");
    panel(
        "failed",
        "Exception",
        "No copy of Moby-Dick is left\nat Lending.lend(Lending.java:",
        "library frames");
    assertThat(find("#panel").getText()).doesNotContain("org.springframework", "CGLIB");
    open(
        java.net
            .URI
            .create(find(".bar > a").getDomAttribute("href"))
            .toString()
            .replaceFirst("http://[^/]*", ""));
    awaitText("#panel", "Lending.lend(");
    picture("history");
  }

  @Test
  void aRefusalSaysWhichAuthorityWasNeeded() throws IOException {
    open("/admin");
    panel("refused", "Security", "ROLE_ADMIN", "reader", "ROLE_READER");
  }
}
