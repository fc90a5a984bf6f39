package org.msebudget.monitor.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** The page's markup, style and code, with the chart library. */
public final class Assets {
  private static final String LIBRARY = "/META-INF/resources/webjars/uplot/1.6.30/";

  /** Plain scripts that share one scope, so that joining them is all the building they need. */
  private static final List<String> SCRIPTS =
      List.of(
          ("text address terms scale projection latlon polygons mesh map charts verdict evidence"
                  + " tables moment explorer comparison analyses view")
              .split(" ", -1));

  private Assets() {}

  /** The markup, with {@code head} in its head and {@code scripts} at the end of its body. */
  public static String html(String head, String scripts) {
    String[] parts = read("page.html").split("<!-- insert -->", -1);
    return parts[0] + head + parts[1] + scripts + parts[2];
  }

  public static String style() {
    return read(LIBRARY + "dist/uPlot.min.css") + "\n" + read("page.css");
  }

  /** The code of the page that asks the API. */
  public static String liveScript() {
    return script("live");
  }

  /** The code of the page that holds its own data. */
  static String reportScript() {
    return script("report");
  }

  private static String script(String source) {
    return "/*! uPlot\n"
        + read(LIBRARY + "LICENSE")
        + "*/\n"
        + read(LIBRARY + "dist/uPlot.iife.min.js")
        + "\n(() => {\n'use strict';\n"
        + SCRIPTS.stream().map(name -> read(name + ".js")).collect(Collectors.joining("\n"))
        + read(source + ".js")
        + "})();\n";
  }

  /** With line ends as a browser sees them, since the report's policy names hashes of the text. */
  private static String read(String name) {
    try (InputStream in = Objects.requireNonNull(Assets.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
