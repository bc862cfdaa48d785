package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium on the explorer. */
final class Browser implements AutoCloseable {
  private static final String GRAPH = "const graph = document.getElementById('canvas')._cyreg.cy;";

  final ChromeDriver driver;

  /** Skips the test if there is no browser. */
  Browser() {
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless",
        "--window-size=1440,1000",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-dev-shm-usage");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return find(selector).getText();
  }

  void click(String selector) {
    eventually(() -> find(selector).click());
  }

  void enter(String selector, String text) {
    eventually(() -> find(selector).clear());
    find(selector).sendKeys(text, Keys.ENTER);
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  void expectText(String selector, String... parts) {
    eventually(() -> assertThat(text(selector)).contains(parts));
  }

  /** The text of each node on the canvas. */
  List<String> nodes() {
    return list("graph.nodes().map(node => node.data('text'))");
  }

  void expectNodes(String... texts) {
    eventually(() -> assertThat(nodes()).containsExactlyInAnyOrder(texts));
  }

  /** Evaluates a script that can use the canvas's {@code graph}. */
  List<String> list(String expression) {
    return ((List<?>) driver.executeScript(GRAPH + "return " + expression))
        .stream().map(String::valueOf).toList();
  }

  /** With the mouse, where the node is drawn. */
  void clickNode(String id) {
    List<String> place =
        list(
            "(at => [at.x - graph.width() / 2, at.y - graph.height() / 2].map(Math.round))"
                + "(graph.center(graph.$id('%1$s')).$id('%1$s').renderedPosition())".formatted(id));
    new Actions(driver)
        .moveToElement(
            find("#canvas"), Integer.parseInt(place.get(0)), Integer.parseInt(place.get(1)))
        .click()
        .perform();
  }

  /** Warnings and errors of scripts, and breaches of the content policy, since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().intValue() >= Level.WARNING.intValue())
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(".*/api/.* status of 40.*"))
        .toList();
  }

  static void eventually(Runnable check) {
    Eventually.passes(check, WebDriverException.class);
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static File onPath(String name) {
    Optional<File> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(folder -> new File(folder, name))
            .filter(File::canExecute)
            .findFirst();
    assumeTrue(found.isPresent(), "no " + name + " on the PATH");
    return found.get();
  }
}
