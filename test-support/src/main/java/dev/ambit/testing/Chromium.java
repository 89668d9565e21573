package dev.ambit.testing;

import static org.awaitility.Awaitility.await;

import java.io.File;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriver;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Starts the machine's own Chromium. Nothing is downloaded. */
public final class Chromium {
  private Chromium() {}

  public static ChromeDriver start() {
    Optional<File> browser = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> driver = onPath("chromedriver");
    if (browser.isEmpty() || driver.isEmpty()) {
      String message = "The browser tests need chromium and chromedriver on the PATH.";
      if ("required".equals(System.getProperty("ambit.browser"))) {
        throw new AssertionError(message);
      }
      Assumptions.abort(message + " They are skipped.");
    }
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(browser.get())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--window-size=1400,800");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(driver.get()).build(), options);
  }

  private static Optional<File> onPath(String... names) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }

  /** Waits until the toolbar shows an element that matches {@code selector}. */
  public static WebElement findInToolbar(WebDriver browser, String selector) {
    return await()
        .ignoreExceptions()
        .until(
            () ->
                browser
                    .findElement(By.tagName("ambit-toolbar"))
                    .getShadowRoot()
                    .findElement(By.cssSelector(selector)),
            WebElement::isDisplayed);
  }
}
