package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.msebudget.core.Text;
import org.msebudget.core.option.NamedOptions;
import org.msebudget.core.option.Option;
import org.msebudget.core.run.Constants;
import org.msebudget.core.time.Timeline;

/** How a run's files are read, as a table for people. */
public final class Description {
  private static final int MOST_FILES = 8;

  private final List<String> lines = new ArrayList<>();

  public Description(FileLayout layout) {
    layout.files.stream()
        .limit(MOST_FILES)
        .forEach(axes -> add("file", axes.file().name() + " (" + axes.file().formatName() + ")"));
    if (layout.files.size() > MOST_FILES) {
      add("", "and " + (layout.files.size() - MOST_FILES) + " more");
    }
    add("grid", layout.grid().describe());
    add(
        "layers",
        layout.levels().count()
            + ", from "
            + layout.frame.interfaces().origin()
            + (layout.heights.isPresent()
                ? "; vertical = " + layout.levels().vertical().label()
                : ", with the top at " + Text.number(layout.levels().topPressure(1e5)) + " Pa"));
    Timeline time = layout.timeline();
    long[] steps = layout.steps();
    add(
        "steps",
        steps.length
            + " of "
            + Text.number(time.stepSeconds())
            + " s, from "
            + time.format(0)
            + " to "
            + time.format(steps[steps.length - 1])
            + ", calendar "
            + time.calendar().cfName());
    add("schemes", layout.declaration().schemes().toString());
    Constants c = layout.declaration().constants();
    add(
        "constants",
        "Rd "
            + c.rd()
            + ", cp "
            + c.cp()
            + ", Lv "
            + c.lv()
            + ", Lf "
            + c.lf()
            + ", g "
            + c.gravity()
            + ", radius "
            + c.radius());
    NamedOptions named = layout.declaration().energy().options();
    Map<Option, Object> options = new TreeMap<>(named.numbers());
    options.putAll(named.words());
    if (!options.isEmpty()) {
      add(
          "energy",
          options.entrySet().stream()
              .map(o -> o.getKey().label() + " " + o.getValue())
              .collect(Collectors.joining(", ")));
    }
    layout.contents.inputs.forEach(
        (quantity, all) ->
            add(
                quantity.label(),
                all.stream()
                    .map(InputVariable::describe)
                    .distinct()
                    .collect(Collectors.joining("; "))));
    layout
        .fields()
        .forEach(
            (field, species) ->
                addSum(field.label(), species.stream().map(Recipes::plus).toList()));
    layout.contents.fluxes.sums.forEach(this::addSum);
  }

  private void addSum(String label, List<Recipes.Part> sum) {
    if (sum.size() > 1 || !sum.get(0).quantity().label().equals(label)) {
      add(label, "= " + Recipes.describe(sum));
    }
  }

  public void add(String heading, String text) {
    lines.add(String.format(Locale.ROOT, "%-11s %s", heading, Text.oneLine(text)));
  }

  @Override
  public String toString() {
    return String.join(System.lineSeparator(), lines);
  }
}
