package org.msebudget.cli.release;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;

/** The names that users' scripts rely on, by where they are found. */
final class NameList {
  private static final String RUN = "/api/v1/runs/demo/";
  private static final List<String> DOCUMENTS =
      List.of(
          "/api/v1/runs",
          RUN + "summary",
          RUN + "layout",
          RUN + "windows",
          RUN + "series?region=tropics",
          RUN + "maps?fields=mse_residual&row=1&col=2",
          RUN + "maps?fields=mse_residual,mse_residual_daily_std&at=2000-01",
          RUN + "column?row=1&col=2&at=2000-01-01",
          RUN + "alerts");
  private static final String KEPT_METRICS = "(msebudget|kafka|jvm_memory|jvm_threads)_.*";

  private final Map<String, Set<String>> names = new TreeMap<>();

  /** Finds them as a user would: in the help, and in what a demo serves and writes. */
  static NameList of(Build build, Path out) throws Exception {
    NameList list = new NameList();
    list.addCommands(build);
    String demo =
        "demo --days 2 --rows 12 --compare --leak cloud=0.1 --write-steps --serve --http-port 0";
    Object[] words = Stream.concat(Stream.of(demo.split(" ")), Stream.of("--out", out)).toArray();
    try (Background running = new Background(build.process(words))) {
      Page page = new Page(running);
      Eventually.until(
          "the results", () -> Files.exists(out.resolve("summary.json")) || !running.isAlive());
      list.addRoutes(page);
      list.addMetrics(page);
      running.stop();
    }
    list.addFiles(out);
    return list;
  }

  private void add(String where, String name) {
    names.computeIfAbsent(where, key -> new TreeSet<>()).add(name);
  }

  private static List<MatchResult> find(String regex, String text) {
    return Pattern.compile(regex, Pattern.MULTILINE).matcher(text).results().toList();
  }

  private void addCommands(Build build) throws Exception {
    String listed = build.run("--help").out().split("Commands:", 2)[1];
    for (MatchResult command : find("^  ([a-z]+)  ", listed)) {
      String where = "flags of " + command.group(1);
      String help = build.run(command.group(1), "--help").out();
      // A flag that takes a value keeps its equals sign.
      for (MatchResult flag : find("^ {2}(?:(-\\w), | {4})(--[\\w-]+=?)", help)) {
        add(where, flag.group(2));
        if (flag.group(1) != null) {
          add(where, flag.group(1));
        }
      }
    }
  }

  private void addRoutes(Page page) throws Exception {
    List<String> routes = new ArrayList<>(List.of("/", "/page.css", "/page.js", "/health"));
    for (String file : List.of("daily.nc", "monthly.nc", "annual.nc")) {
      routes.addAll(List.of(RUN + "files/" + file, RUN + "files/area_" + file));
    }
    for (String route : routes) {
      if (page.ask(route).statusCode() == 200) {
        add("routes", route);
      }
    }
    for (String route : DOCUMENTS) {
      addKeys(route + " ", new ObjectMapper().readTree(page.ask(route).body()));
    }
  }

  private void addKeys(String path, JsonNode node) {
    if (node.isArray()) {
      node.forEach(element -> addKeys(path + "[]", element));
    }
    node.forEachEntry(
        (key, value) -> {
          add("keys of " + path.strip(), key);
          addKeys(path + "." + key, value);
        });
  }

  private void addMetrics(Page page) throws Exception {
    Eventually.until(
        "a whole scrape", () -> page.get("/metrics").contains("msebudget_topics_readable 1"));
    for (MatchResult line : find("^(\\w+)(\\{.*})? ", page.get("/metrics"))) {
      String metric = line.group(1);
      if (metric.startsWith("msebudget_")) {
        List<MatchResult> labels = find("(\\w+)=\"([^\"]*)\"", String.valueOf(line.group(2)));
        add(
            "metrics",
            metric + labels.stream().map(l -> l.group(1)).toList().toString().replace(" ", ""));
        labels.stream()
            .filter(label -> !label.group(1).equals("run"))
            .forEach(label -> add("values of " + label.group(1) + " in " + metric, label.group(2)));
      } else if (metric.matches(KEPT_METRICS)) {
        add("metrics", metric);
      }
    }
  }

  private void addFiles(Path out) throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      files
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.endsWith(".lck"))
          .forEach(name -> add("files", name));
    }
    addKeys("summary.json ", ResultFolders.summary(out));
    for (String name : ResultFolders.netcdfFiles(out)) {
      NetcdfFile file = NetcdfFile.open(out.resolve(name).toString());
      try {
        for (Attribute attribute : file.getGlobalAttributes()) {
          add("attributes of " + name, attribute.getShortName());
        }
        for (Variable variable : file.getVariables()) {
          add(
              "variables of %s on (%s) in %s"
                  .formatted(name, variable.getDimensionsString(), variable.getUnitsString()),
              variable.getShortName());
        }
      } finally {
        file.close();
      }
    }
  }

  /** Each name with its place. */
  List<String> entries() {
    List<String> entries = new ArrayList<>();
    names.forEach((where, found) -> found.forEach(name -> entries.add(where + ": " + name)));
    return entries;
  }

  /** Reads what {@link #write} wrote. */
  static NameList read(Path file) throws IOException {
    NameList list = new NameList();
    for (String line : Files.readAllLines(file)) {
      String[] sides = line.split("\t", 2);
      Stream.of(sides[1].split(" ")).forEach(name -> list.add(sides[0], name));
    }
    return list;
  }

  /** Writes a line for each place, with its names after a tab. */
  void write(Path file) throws IOException {
    Files.write(
        file,
        names.entrySet().stream()
            .map(place -> place.getKey() + "\t" + String.join(" ", place.getValue()))
            .toList());
  }
}
