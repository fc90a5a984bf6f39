package org.msebudget.monitor.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.archive.export.Summary;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.Results;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.results.WorstLeak;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.run.Law;
import org.msebudget.core.terms.Term;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;
import org.msebudget.monitor.report.AnalysisDocuments;
import org.msebudget.monitor.report.Documents;
import org.msebudget.monitor.report.Scatter;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Statuses;

/** The JSON routes of docs/http-api.md. Requests take turns, since the readers are not shared. */
final class Api implements AutoCloseable {
  private static final int RUNS_FOLLOWED = 8;
  private static final String LATEST = "latest";

  /** A step or window, with the names of the fields that it has. */
  private record Moment(ObjectNode heading, GridFields frame, List<String> fields) {}

  private final Cluster cluster;
  private final Results results;

  /** Least recently used first. */
  private final Map<String, RunFeed> feeds = new LinkedHashMap<>(16, 0.75f, true);

  Api(Cluster cluster) {
    this.cluster = cluster;
    results = new Results(cluster);
  }

  synchronized JsonNode runs(Optional<DiskUse> disk) {
    results.statuses().catchUp();
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    ArrayNode runs = root.putArray("runs");
    for (RunStatus status : results.statuses().all()) {
      ObjectNode laws =
          runs.addObject()
              .put("run", status.getRun())
              .put("closure", status.getClosure())
              .put("steps", status.getStepsDone())
              .put("end", status.getTime())
              .put("ended", status.getEnded())
              .put("stalled", status.getStalled())
              .put("updated_at", status.getUpdatedAt())
              .put("generation", results.statuses().generation(status.getRun()))
              .putObject("laws");
      Arrays.stream(Law.values())
          .forEach(law -> laws.put(law.label(), Statuses.law(status, law).getStatus()));
    }
    disk.ifPresent(
        use ->
            root.putObject("disk")
                .put("used_bytes", use.used())
                .put("limit_bytes", use.limit())
                .put("unprocessed_bytes", use.unprocessed())
                .put("intake", use.intake().label()));
    return root;
  }

  /** One of a run's documents. */
  synchronized JsonNode document(String id, String name, Query query) {
    RunResults run = results.run(id);
    return switch (name) {
      case "series" -> series(run, query.only("region"));
      case "evidence" -> evidence(run, query.only("check").text("check"));
      case "maps" -> maps(run, query.only("at", "fields", "row", "col"));
      case "transport" -> transport(run, query.only("at"));
      case "composite" ->
          feed(run)
              .analyses()
              .composite(run, query.only("by", "region").text("by"), query.region(run.spec()));
      case "days" -> days(run, query.only("row", "col", "fields", "at"));
      case "column" -> {
        Moment moment = moment(run, query.only("at", "row", "col"));
        yield moment.heading().setAll(column(run, query, moment));
      }
      default -> {
        query.only();
        yield plain(run, name);
      }
    };
  }

  private JsonNode plain(RunResults run, String name) {
    return switch (name) {
      case "summary" ->
          Summary.of(run.spec(), run.status(), run.findings())
              .put("stalled", run.status().getStalled())
              .put("last_step", run.status().getLastStep());
      case "layout" -> Documents.layout(run);
      case "windows" -> Documents.windows(run, windows(run));
      case "alerts" -> JsonNodeFactory.instance.objectNode().set("alerts", feed(run).alerts());
      default -> throw new Refusal(404, "a run has no " + Text.quote(name));
    };
  }

  private static List<Window> windows(RunResults run) {
    return Arrays.stream(Period.values()).flatMap(period -> run.windows(period).stream()).toList();
  }

  private static Window window(RunResults run, String label) {
    return windows(run).stream()
        .filter(w -> Documents.label(run, w).equals(label))
        .findAny()
        .orElseThrow(
            () ->
                new Refusal(404, "the run has no day, month, season or year " + Text.quote(label)));
  }

  private JsonNode series(RunResults run, Query query) {
    return feed(run).series().document(run.spec().timeline(), query.region(run.spec()));
  }

  private JsonNode transport(RunResults run, Query query) {
    if (!run.spec().grid().global()) {
      throw new Refusal(404, "a run on a regional grid or a plane has no northward transport");
    }
    Moment moment = moment(run, query);
    return AnalysisDocuments.transport(run, moment.heading(), moment.frame());
  }

  private JsonNode days(RunResults run, Query query) {
    Optional<Window> within =
        Optional.ofNullable(query.values().get("at")).map(at -> window(run, at));
    return feed(run).analyses().days(run, query.column(run.spec().grid()), within, query.fields());
  }

  private JsonNode maps(RunResults run, Query query) {
    List<String> names = query.fields();
    Moment moment = moment(run, query);
    ObjectNode fields = moment.heading().putObject("fields");
    for (String name : names) {
      if (!moment.fields().contains(name)) {
        String period = moment.heading().get("period").asText();
        throw new Refusal(404, "a " + period + " of this run has no field " + Text.quote(name));
      }
      fields.set(name, Documents.numbers(moment.frame().field(name)));
    }
    // In the same answer, since the latest step may be another by the next request.
    if (query.values().containsKey("row") || query.values().containsKey("col")) {
      moment.heading().set("column", column(run, query, moment));
    }
    return moment.heading();
  }

  private static ObjectNode column(RunResults run, Query query, Moment moment) {
    Grid grid = run.spec().grid();
    int n = grid.numbers(query.column(grid))[0];
    Cells cells = run.geography().cells();
    ObjectNode column = JsonNodeFactory.instance.objectNode();
    ObjectNode values = Summary.place(column, grid, cells.y(n), cells.x(n)).putObject("values");
    for (String name : moment.fields()) {
      values.set(name, Documents.number(moment.frame().field(name)[n]));
    }
    return column;
  }

  private Moment moment(RunResults run, Query query) {
    String at = query.text("at", LATEST);
    if (at.equals(LATEST)) {
      return step(
          run,
          feed(run)
              .series()
              .latest()
              .orElseThrow(() -> new Refusal(404, "no step is done yet"))
              .getStep());
    }
    if (at.matches("step:[0-9]{1,18}")) {
      return step(run, Keys.step(at));
    }
    Window window = window(run, at);
    List<GridFields> read = new ArrayList<>();
    run.readWindows(List.of(window), (w, frame) -> read.add(frame));
    return new Moment(
        Documents.heading(run, window, read.get(0)),
        read.get(0),
        Documents.fields(run, window.period()));
  }

  private Moment step(RunResults run, long step) {
    GridFields frame =
        feed(run)
            .step(run, step)
            .orElseThrow(() -> new Refusal(404, "step " + step + " is not done"));
    Optional<GridFields> kept = frame.covered() ? Optional.empty() : run.readKeptStep(step);
    if (kept.isEmpty() && frame.steps() == 0) {
      throw new Refusal(404, "step " + step + " has expired from the broker");
    }
    GridFields shown = kept.orElse(frame);
    return new Moment(
        Documents.heading(run, step, shown).put("kept", kept.isPresent()),
        shown,
        run.terms().stream().map(Term::name).toList());
  }

  private static JsonNode evidence(RunResults run, String term) {
    return WorstLeak.of(run.status()).stream()
        .filter(worst -> worst.term(run.spec()).equals(term) && Scatter.exists(run, worst))
        .findAny()
        .map(worst -> Scatter.of(run, worst))
        .orElseThrow(() -> new Refusal(404, Text.quote(term) + " is no leak with a candidate"));
  }

  private RunFeed feed(RunResults run) {
    String id = run.spec().id();
    RunFeed feed =
        feeds.computeIfAbsent(
            id + "/" + run.generation(), key -> new RunFeed(cluster, run.spec(), run.generation()));
    if (feeds.size() > RUNS_FOLLOWED) {
      Map.Entry<String, RunFeed> oldest = feeds.entrySet().iterator().next();
      oldest.getValue().close();
      feeds.remove(oldest.getKey());
    }
    return feed;
  }

  @Override
  public synchronized void close() {
    feeds.values().forEach(RunFeed::close);
    results.close();
  }
}
