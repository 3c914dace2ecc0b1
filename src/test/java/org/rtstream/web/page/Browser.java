package org.rtstream.web.page;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.logging.Level;
import javax.imageio.ImageIO;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.rtstream.testing.Api;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Scratch;

/** One headless Chromium for all tests of a JVM. Elements are named by CSS selectors. */
final class Browser implements AutoCloseable {
  private static Browser shared;

  private final ChromeDriver driver;

  private Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Needs.tool("chromium", "chromium-browser", "google-chrome").toFile())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + Scratch.folder());
    if (System.getProperty("user.name").equals("root")) {
      // Chromium refuses to start as root otherwise.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.SEVERE.getName()));
    File chromedriver = Needs.tool("chromedriver").toFile();
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver).build(), options);
  }

  /** Loads an address afresh, in a window of a desktop's size. */
  static synchronized Browser open(Object address) {
    if (shared == null) {
      shared = Scratch.closeAtExit(new Browser());
    }
    shared.driver.get("about:blank");
    shared.errors();
    shared.resize(1200, 900);
    shared.driver.get(address.toString());
    return shared;
  }

  void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  String address() {
    return requireNonNull(driver.getCurrentUrl());
  }

  /** The value of a script's expression, in which {@code arguments} are those given. */
  JsonNode evaluate(String expression, Object... arguments) {
    return Api.json(
        (String)
            driver.executeScript("return JSON.stringify((" + expression + ") ?? null)", arguments));
  }

  List<String> texts(String selector) {
    return evaluate(
            "[...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  /** Waits until exactly these texts are there. */
  void awaitTexts(String selector, String... expected) {
    eventually(() -> assertThat(texts(selector)).as(selector).containsExactly(expected));
  }

  /** Waits until the elements' text, taken together, holds all these parts. */
  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(String.join("\n", texts(selector))).as(selector).contains(parts));
  }

  /** Waits for a chart to be drawn, and returns its days followed by each of its lines. */
  JsonNode chart(String title) {
    String plot =
        "[...document.querySelectorAll('rt-plot')].find(e => e.ariaLabel === arguments[0])?.plot";
    String colours =
        """
        (c => c && new Set(new Uint32Array(
          c.getContext('2d').getImageData(0, 0, c.width, c.height).data.buffer)).size)
        """;
    JsonNode[] data = new JsonNode[1];
    eventually(
        () -> {
          assertThat(evaluate(colours + "(" + plot + "?.ctx.canvas)", title).asInt())
              .as("colours in the chart \"%s\", among %s", title, texts("h3"))
              .isGreaterThan(20);
          data[0] = evaluate(plot + "?.data", title);
          assertThat(data[0].isArray()).isTrue();
        });
    return data[0];
  }

  void click(String selector) {
    act(By.cssSelector(selector), WebElement::click);
  }

  void follow(String linkText) {
    act(By.linkText(linkText), WebElement::click);
  }

  void type(String selector, CharSequence... keys) {
    act(By.cssSelector(selector), element -> element.sendKeys(keys));
  }

  /** Drops a file on the page, as from a file manager. */
  void drop(String name, String content) {
    driver.executeScript(
        """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[1]], arguments[0]));
        document.body.dispatchEvent(
          new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
        """,
        name,
        content);
  }

  /** Presses keys wherever the focus is. */
  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Clicks on something, and returns the CSV file that the browser then saves. */
  String download(String selector) {
    try {
      return Files.readString(saved(selector, ".csv").toPath());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same for a picture. */
  BufferedImage picture(String selector) {
    try {
      return ImageIO.read(saved(selector, ".png"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private File saved(String selector, String ending) {
    Path folder = Scratch.folder();
    driver.executeCdpCommand(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString()));
    click(selector);
    eventually(
        () -> assertThat(folder.toFile().list()).singleElement().asString().endsWith(ending));
    return requireNonNull(folder.toFile().listFiles())[0];
  }

  boolean scrollsSideways() {
    return evaluate("document.documentElement.scrollWidth > innerWidth").asBoolean();
  }

  /** The uncaught exceptions, failed requests and broken policies since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  /** The page may not have the element yet, or replace it at that very moment. */
  private void act(By target, Consumer<WebElement> action) {
    eventually(
        () -> {
          try {
            action.accept(driver.findElement(target));
          } catch (WebDriverException e) {
            throw new AssertionError(e);
          }
        });
  }
}
