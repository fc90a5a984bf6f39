package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.msebudget.archive.export.PeriodFiles;
import org.msebudget.archive.results.BudgetEquation;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.Noise;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** The JSON that both the live page and the report draw. What is missing is null. */
public final class Documents {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private Documents() {}

  public static JsonNode number(double value) {
    return Double.isFinite(value) ? JSON.numberNode(value) : JSON.nullNode();
  }

  public static ArrayNode numbers(double[] values) {
    ArrayNode array = JSON.arrayNode(values.length);
    Arrays.stream(values).forEach(value -> array.add(number(value)));
    return array;
  }

  /** What is fixed for a run: its grid, land, regions, checks and terms. */
  public static ObjectNode layout(RunResults run) {
    return layout(
        run, ShownColumns.atMost(run.geography(), Integer.MAX_VALUE, List.of()), term -> true);
  }

  /** The same for some columns, and with the daily deviations of only some terms. */
  static ObjectNode layout(RunResults run, ShownColumns sample, Predicate<Term> hasSpread) {
    RunSpec spec = run.spec();
    ObjectNode root = JSON.objectNode();
    root.put("run", spec.id()).put("step_seconds", spec.timeline().stepSeconds());
    root.put("comparison", spec.comparison().isPresent());
    root.put("lv", spec.constants().lv()).put("noise", Noise.of(spec));
    sample.describe(root);
    double[] land = run.geography().fixed().get(Regions.LAND_FRACTION);
    root.set("land_fraction", land == null ? JSON.nullNode() : numbers(sample.of(land)));
    spec.regions().forEach(root.putArray("regions")::add);
    spec.schemes().all().stream().map(Scheme::name).forEach(root.putArray("schemes")::add);
    ArrayNode checks = root.putArray("checks");
    Check.of(spec).stream()
        .filter(c -> c.law() == Law.ENERGY)
        .forEach(c -> checks.addObject().put("scheme", c.scheme()).put("term", c.term()));
    ArrayNode terms = root.putArray("terms");
    for (Term term : run.windowTerms()) {
      describe(terms, term, run.terms().contains(term), hasSpread.test(term));
    }
    run.derived(Period.YEAR).forEach(term -> describe(terms, term, false, false));
    List<String> seasonal = fields(run, Period.SEASON);
    terms.forEach(
        term ->
            ((ObjectNode) term).put("in_seasons", seasonal.contains(term.get("name").asText())));
    AnalysisDocuments.describe(run, root);
    ArrayNode files = root.putArray("files");
    Arrays.stream(Period.values()).forEach(p -> new PeriodFiles(p).names(spec).forEach(files::add));
    ArrayNode equations = root.putArray("equations");
    BudgetEquation.of(spec).forEach(equation -> describe(equations.addObject(), equation));
    return root;
  }

  private static void describe(ObjectNode node, BudgetEquation equation) {
    ArrayNode rows = node.put("title", equation.title()).putArray("rows");
    for (BudgetEquation.Row row : equation.rows()) {
      ObjectNode weights =
          rows.addObject()
              .put("role", row.role().name().toLowerCase(Locale.ROOT))
              .put("label", row.label())
              .putObject("weights");
      row.weights().forEach(weights::put);
    }
  }

  private static void describe(ArrayNode terms, Term term, boolean inSteps, boolean hasSpread) {
    Term.Entry entry = term.entry().orElseThrow();
    terms
        .addObject()
        .put("name", term.name())
        .put("long_name", term.longName())
        .put("units", term.units())
        .put("short_name", entry.shortName())
        .put("kind", entry.kind().name().toLowerCase(Locale.ROOT))
        .put("role", entry.kind().role().name().toLowerCase(Locale.ROOT))
        .put("subject", entry.subject().label())
        .put("owner", entry.owner())
        .put("is_flux", term.is(TermKind.Role.FLUX))
        .put("in_steps", inSteps)
        .put("has_daily_std", hasSpread);
  }

  /** The fields of a window, named as in the NetCDF files. */
  public static List<String> fields(RunResults run, Period period) {
    return fields(run, period, term -> true);
  }

  static List<String> fields(RunResults run, Period period, Predicate<Term> hasSpread) {
    List<String> names = new ArrayList<>();
    run.windowTerms(period).forEach(term -> names.add(term.name()));
    run.derived(period).forEach(term -> names.add(term.name()));
    if (period.hasDailySpread()) {
      run.windowTerms().stream()
          .filter(hasSpread)
          .forEach(term -> names.add(term.name() + DailySpread.SUFFIX));
    }
    return names;
  }

  public static String label(RunResults run, Window window) {
    return window.label(run.spec().timeline().calendar());
  }

  /** The labels of these windows, by period. */
  public static ObjectNode windows(RunResults run, List<Window> windows) {
    ObjectNode root = JSON.objectNode();
    Arrays.stream(Period.values()).forEach(period -> root.putArray(period.label()));
    windows.forEach(w -> root.withArrayProperty(w.period().label()).add(label(run, w)));
    return root;
  }

  /** What a window's maps cover. */
  public static ObjectNode heading(RunResults run, Window window, GridFields frame) {
    return heading(window.period().label(), label(run, window), frame);
  }

  /** What a step's maps cover. */
  public static ObjectNode heading(RunResults run, long step, GridFields frame) {
    return heading("step", run.spec().timeline().format(step), frame).put("step", step);
  }

  private static ObjectNode heading(String period, String label, GridFields frame) {
    return JSON.objectNode()
        .put("period", period)
        .put("label", label)
        .put("steps", frame.steps())
        .put("complete", frame.complete());
  }
}
