package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.results.StepTimes;
import org.msebudget.archive.results.StepVariance;
import org.msebudget.archive.results.WorstLeak;
import org.msebudget.avro.Extreme;
import org.msebudget.core.run.Law;
import org.msebudget.core.terms.Subject;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Keys;

/** report.html: the page with one run's data inside it. The same results give the same bytes. */
public final class Report {
  /** About 5.3 MB as text. */
  private static final int MAP_VALUES = 1_000_000;

  private static final int WORST_STEP_VALUES = 250_000;
  private static final int MOST_SCATTERS = 12;

  private static final int SERIES_VALUES = 50_000;
  private static final int MOST_POINTS = 512;
  private static final int MOST_WINDOWS = 24;

  private final RunResults run;
  private final ObjectNode data = JsonNodeFactory.instance.objectNode();
  private final ArrayNode omissions = data.putArray("omissions");

  private Report(RunResults run) {
    this.run = run;
  }

  /** The whole file. {@code summary} is what summary.json holds. */
  public static String html(RunResults run, ObjectNode summary) {
    Report report = new Report(run);
    report.data.set("summary", summary);
    StepTimes times = report.addSeries();
    report.addMaps(times);
    report.addAnalyses();
    String style = Assets.style();
    String script = Assets.reportScript();
    String policy =
        "default-src 'none'; img-src data:; style-src "
            + hash(style)
            + "; script-src "
            + hash(script);
    return Assets.html(
        "<meta http-equiv=\"Content-Security-Policy\" content=\""
            + policy
            + "\">\n<style>"
            + style
            + "</style>",
        "<script id=\"data\" type=\"application/json\">"
            + report.data.toString().replace("<", "\\u003c")
            + "</script>\n<script>"
            + script
            + "</script>");
  }

  private StepTimes addSeries() {
    List<String> regions = run.spec().regions();
    StepVariance variance = new StepVariance(run.spec());
    int points = SERIES_VALUES / ((run.terms().size() + variance.terms().size()) * regions.size());
    Series series = new Series(Math.max(2, Math.min(MOST_POINTS, points)));
    StepTimes times =
        run.readSummaries(
            step -> {
              // A run that goes on has later steps than the verdict knows of.
              if (step.getStep() <= run.status().getLastStep()) {
                series.add(variance.amongMeans(step));
              }
            });
    ObjectNode byRegion = data.putObject("series");
    for (String region : regions) {
      ObjectNode document = series.document(run.spec().timeline(), region);
      document.get("terms").forEach(Report::shorten);
      Law.OF_COLUMNS.forEach(
          law ->
              document
                  .get(Series.checksKey(law.label()))
                  .forEach(check -> check.forEach(Report::shorten)));
      byRegion.set(region, document);
    }
    return times;
  }

  private void addAnalyses() {
    ReportedAnalyses.addTransport(run, data.putObject("transport"));
    int regions = ReportedAnalyses.addComposites(run, data.putObject("composites"));
    if (regions < run.spec().regions().size()) {
      omissions.add("There is room for the composites of only " + regions + " of the regions.");
    }
  }

  static void shorten(JsonNode numbers) {
    for (int i = 0; i < numbers.size(); i++) {
      if (numbers.get(i).isNumber() && Float.isFinite(numbers.get(i).floatValue())) {
        ((ArrayNode) numbers).set(i, numbers.get(i).floatValue());
      }
    }
  }

  private void addMaps(StepTimes times) {
    List<WorstLeak> worst = WorstLeak.of(run.status());
    List<Extreme> extremes = worst.stream().map(WorstLeak::at).toList();
    int leastFields = fields(Period.YEAR).size() + fields(Period.DAY).size();
    ShownColumns sample = ShownColumns.atMost(run.geography(), MAP_VALUES / leastFields, extremes);
    data.set("layout", Documents.layout(run, sample, Report::keepsSpread));
    if (sample.size() < run.spec().grid().whole().size()) {
      data.put("thinned", true);
      omissions.add(
          "Maps and zonal means are of "
              + sample.size()
              + " of the "
              + run.spec().grid().whole().size()
              + " columns, evenly spread, with each scheme's worst leak among them.");
    }
    List<Window> windows = choose(sample);
    data.set("windows", Documents.windows(run, windows));
    ObjectNode frames = data.putObject("frames");
    run.readWindows(
        windows,
        (w, frame) ->
            frames.set(
                Documents.label(run, w),
                encode(Documents.heading(run, w, frame), frame, fields(w.period()), sample)
                    .put("day", AnalysisDocuments.number(run.spec(), w))));
    addWorstSteps(worst, times, frames, sample);
    ObjectNode evidence = data.putObject("evidence");
    worst.stream()
        .filter(one -> Scatter.exists(run, one))
        .limit(MOST_SCATTERS)
        .forEach(one -> evidence.set(one.term(run.spec()), Scatter.of(run, one)));
    omissions.add(
        "Of single steps, only each leak's worst has maps: of the leak, and of its scheme's"
            + " increment and fluxes. Only the MSE terms have daily standard deviations."
            + " Values are in single precision.");
  }

  private void addWorstSteps(
      List<WorstLeak> all, StepTimes times, ObjectNode frames, ShownColumns sample) {
    Map<Long, Set<String>> wanted = new TreeMap<>();
    long values = 0;
    int left = all.size();
    for (WorstLeak worst : all) {
      List<String> terms = worst.terms(run.spec());
      values += (long) sample.size() * terms.size();
      if (wanted.isEmpty() || values <= WORST_STEP_VALUES) {
        wanted.computeIfAbsent(worst.at().getStep(), step -> new LinkedHashSet<>()).addAll(terms);
        left--;
      }
    }
    if (left > 0) {
      omissions.add("There is no room for the worst steps of " + left + " smaller leaks.");
    }
    wanted.forEach(
        (step, terms) ->
            times
                .of(step)
                .map(run::readStep)
                .filter(GridFields::covered)
                .or(() -> run.readKeptStep(step))
                .ifPresentOrElse(
                    frame ->
                        frames.set(
                            Keys.item(step),
                            encode(Documents.heading(run, step, frame), frame, terms, sample)),
                    () -> omissions.add("The broker has no whole map of step " + step + ".")));
  }

  /** The windows that there is room for, in order of time. */
  private List<Window> choose(ShownColumns sample) {
    List<Window> years = newestFirst(Period.YEAR);
    List<Window> months = newestFirst(Period.MONTH);
    List<Window> days = newestFirst(Period.DAY);
    Set<Window> byWorth = new LinkedHashSet<>();
    // The last year may be only a few steps long.
    years.stream().max(Comparator.comparingLong(this::stepsIn)).ifPresent(byWorth::add);
    dayOfWorstLeak().filter(days::contains).ifPresent(byWorth::add);
    List<List<Window>> periods =
        List.of(days, months, years, newestFirst(Period.SEASON_MEAN), newestFirst(Period.SEASON));
    for (int n = 0; n < MOST_WINDOWS; n++) {
      for (List<Window> windows : periods) {
        windows.stream().skip(n).findFirst().ifPresent(byWorth::add);
      }
    }
    List<Window> chosen = new ArrayList<>();
    long values = 0;
    for (Window window : byWorth) {
      long size = (long) sample.size() * fields(window.period()).size();
      if (chosen.size() < MOST_WINDOWS && values + size <= MAP_VALUES) {
        chosen.add(window);
        values += size;
      }
    }
    int all = periods.stream().mapToInt(List::size).sum();
    if (chosen.size() < all) {
      omissions.add(
          "There are maps of "
              + chosen.size()
              + " of the run's "
              + all
              + " windows (days, months, seasons and years).");
    }
    chosen.sort(Comparator.comparingLong(Window::firstDay).thenComparing(Window::period));
    return chosen;
  }

  private long stepsIn(Window window) {
    return Math.min(window.endStep(), run.status().getLastStep() + 1)
        - Math.max(0, window.firstStep());
  }

  private Optional<Window> dayOfWorstLeak() {
    return WorstLeak.of(run.status()).stream()
        .findFirst()
        .map(worst -> run.spec().timeline().windowOfStep(Period.DAY, worst.at().getStep()));
  }

  private List<Window> newestFirst(Period period) {
    return run.windows(period).stream()
        .sorted(Comparator.comparingLong(Window::firstDay).reversed())
        .toList();
  }

  private List<String> fields(Period period) {
    return Documents.fields(run, period, Report::keepsSpread);
  }

  /** To stay small, a report has the daily deviations of MSE's own terms alone. */
  private static boolean keepsSpread(Term term) {
    return term.isOf(Subject.MSE)
        && Stream.of(TermKind.Role.FLUX, TermKind.Role.CONVERSION, TermKind.Role.CONTENT)
            .noneMatch(term::is);
  }

  /** Each field as big-endian floats in Base64; one with no value at all is left out. */
  private static ObjectNode encode(
      ObjectNode node, GridFields frame, Collection<String> names, ShownColumns sample) {
    ObjectNode encoded = node.putObject("fields");
    for (String name : names) {
      double[] values = sample.of(frame.field(name));
      if (Arrays.stream(values).anyMatch(Double::isFinite)) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
        Arrays.stream(values).forEach(value -> bytes.putInt(Float.floatToIntBits((float) value)));
        encoded.put(name, Base64.getEncoder().encodeToString(bytes.array()));
      }
    }
    return node;
  }

  private static String hash(String text) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
