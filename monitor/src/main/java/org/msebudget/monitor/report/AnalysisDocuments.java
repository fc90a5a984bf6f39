package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.analysis.NorthwardTransport;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** The JSON of transport, composites and a column's days, for the live page and the report. */
public final class AnalysisDocuments {
  private AnalysisDocuments() {}

  /** Says in a run's layout which of them it has. */
  static void describe(RunResults run, ObjectNode layout) {
    ArrayNode carried = layout.putArray("transport");
    NorthwardTransport.carried(run.spec()).forEach(one -> carried.add(one.transport().name()));
    ArrayNode composites = layout.putArray("composites");
    run.spec().composites().forEach(composite -> composites.add(composite.term()));
  }

  /** Adds a step's or window's transport to its heading. */
  public static ObjectNode transport(RunResults run, ObjectNode heading, GridFields frame) {
    NorthwardTransport transport = new NorthwardTransport(run.spec(), run.geography().cells());
    heading.set("lat", Documents.numbers(transport.latitudes()));
    ObjectNode fields = heading.putObject("fields");
    for (NorthwardTransport.Carried one : NorthwardTransport.carried(run.spec())) {
      NorthwardTransport.Profile profile = transport.of(frame.field(one.convergence().name()));
      fields.set(one.transport().name(), Documents.numbers(profile.transport()));
      fields.set(one.imbalance().name(), Documents.number(profile.imbalance()));
    }
    return heading;
  }

  public static ObjectNode composite(
      RunResults run, Composite composite, CompositeSums sums, String region) {
    int first = run.spec().regions().indexOf(region) * composite.allBins();
    int end = first + composite.allBins();
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("by", composite.term()).put("region", region);
    run.terms().stream()
        .filter(term -> term.name().equals(composite.term()))
        .forEach(term -> root.put("units", term.units()));
    root.set("centres", Documents.numbers(composite.centres()));
    root.set("edges", Documents.numbers(composite.edges()));
    root.set("weights", Documents.numbers(Arrays.copyOfRange(sums.weights(), first, end)));
    ObjectNode terms = root.putObject("terms");
    run.terms()
        .forEach(
            term ->
                terms.set(
                    term.name(),
                    Documents.numbers(Arrays.copyOfRange(sums.means(term), first, end))));
    return root;
  }

  /** These fields of one column, which {@code means} has for each of the days. */
  public static ObjectNode days(
      RunResults run, List<Window> days, List<GridFields> means, List<String> names) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    ArrayNode numbers = root.putArray("day");
    ArrayNode labels = root.putArray("time");
    days.forEach(day -> numbers.add(number(run.spec(), day)));
    days.forEach(day -> labels.add(Documents.label(run, day)));
    ObjectNode fields = root.putObject("fields");
    for (String name : names) {
      fields.set(
          name, Documents.numbers(means.stream().mapToDouble(day -> day.field(name)[0]).toArray()));
    }
    return root;
  }

  /** A window's first day, counted from the run's first. */
  static long number(RunSpec spec, Window window) {
    return window.firstDay() - spec.timeline().windowOfStep(Period.DAY, 0).firstDay();
  }
}
