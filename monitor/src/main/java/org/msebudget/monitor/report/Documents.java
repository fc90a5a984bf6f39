package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.DailySpread;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.Term;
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
    return layout(run, ShownColumns.whole(run.spec().grid()));
  }

  static ObjectNode layout(RunResults run, ShownColumns sample) {
    RunSpec spec = run.spec();
    Grid grid = spec.grid();
    ObjectNode root = JSON.objectNode();
    root.put("run", spec.id()).put("step_seconds", spec.timeline().stepSeconds());
    root.put("comparison", spec.comparison().isPresent());
    root.set("lat", numbers(sample.rows().centres(grid.latitudes())));
    root.set("lon", numbers(sample.cols().centres(grid.longitudes())));
    root.set("lat_edges", numbers(sample.rows().edges(grid.latitudeEdges())));
    root.set("lon_edges", numbers(sample.cols().edges(grid.longitudeEdges())));
    double[] land = run.geography().fixed().get(Regions.LAND_FRACTION);
    root.set("land_fraction", land == null ? JSON.nullNode() : numbers(sample.of(land)));
    spec.regions().forEach(root.putArray("regions")::add);
    ArrayNode checks = root.putArray("checks");
    Check.of(spec).forEach(c -> checks.addObject().put("scheme", c.scheme()).put("term", c.term()));
    ArrayNode terms = root.putArray("terms");
    for (Term term : run.windowTerms()) {
      describe(terms, term, run.terms().contains(term), true);
    }
    run.derived().forEach(term -> describe(terms, term, false, false));
    return root;
  }

  private static void describe(ArrayNode terms, Term term, boolean inSteps, boolean hasSpread) {
    terms
        .addObject()
        .put("name", term.name())
        .put("long_name", term.longName())
        .put("units", term.units())
        .put("in_steps", inSteps)
        .put("has_daily_std", hasSpread);
  }

  /** The fields of a window, named as in the NetCDF files. */
  public static List<String> fields(RunResults run, Period period) {
    List<String> names = new ArrayList<>();
    run.windowTerms().forEach(term -> names.add(term.name()));
    run.derived().forEach(term -> names.add(term.name()));
    if (period != Period.DAY) {
      run.windowTerms().forEach(term -> names.add(term.name() + DailySpread.SUFFIX));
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

  /** What a frame covers. {@code period} is step, day, month or year. */
  public static ObjectNode heading(String period, String label, GridFields frame) {
    return JSON.objectNode()
        .put("period", period)
        .put("label", label)
        .put("steps", frame.steps())
        .put("complete", frame.complete());
  }
}
