package org.msebudget.cli.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Outside;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium from the PATH. Both programs are named, so Selenium downloads nothing. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options = new ChromeOptions().setBinary(Outside.tool("chromium"));
    options.addArguments(
        "--headless",
        "--window-size=1400,1100",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("performance", "ALL", "browser", "ALL"));
    File program = new File(Outside.tool("chromedriver"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(program).build(), options);
  }

  /** Opens a page, and forgets what earlier ones asked for and logged. */
  void open(String url) throws IOException {
    driver.get("about:blank");
    requests();
    complaints();
    driver.get(url);
  }

  void reload() {
    driver.navigate().refresh();
  }

  Object script(String code, Object... arguments) {
    return driver.executeScript(code, arguments);
  }

  /** The text of all that match, joined by a bar. */
  String text(String selector) {
    return (String)
        script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('|')",
            selector);
  }

  void await(String selector, String part) {
    Eventually.until(part + " in " + selector, () -> text(selector).contains(part));
  }

  /**
   * The live page renews a list when the run gains a window, which may be just before the click.
   */
  void choose(String list, String value) {
    By option = By.cssSelector("#" + list + " option[value='" + value + "']");
    Eventually.until(
        value + " chosen in " + list,
        () -> {
          try {
            driver.findElement(option).click();
            return true;
          } catch (StaleElementReferenceException e) {
            return false;
          }
        });
  }

  /** Moves the mouse to this many pixels right of and below an element's centre, and clicks. */
  void click(String selector, int right, int down) {
    WebElement element = driver.findElement(By.cssSelector(selector));
    new Actions(driver).moveToElement(element, right, down).click().perform();
  }

  /** The addresses that the page has asked for since the last call. */
  List<String> requests() throws IOException {
    List<String> urls = new ArrayList<>();
    for (LogEntry entry : driver.manage().logs().get("performance")) {
      JsonNode event = new ObjectMapper().readTree(entry.getMessage()).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")) {
        urls.add(event.at("/params/request/url").asText());
      }
    }
    return urls.stream().filter(url -> !url.startsWith("data:")).toList();
  }

  /** The console since the last call: errors of scripts, and what the security policy blocked. */
  List<String> complaints() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
