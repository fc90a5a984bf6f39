package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.run.Law;
import org.msebudget.core.time.Timeline;

/**
 * A run's area means and leaks in time, in bounded memory: when there are too many points, each
 * takes twice as many steps. A point keeps its largest leak, so that a single bad step still shows.
 */
public final class Series {
  /**
   * Means of a list of values over some steps. Steps from an earlier release have a shorter list,
   * and the values that they lack have no mean.
   */
  private static final class Means {
    private final double[] sums;
    private final long[] counts;
    private int known;

    Means(List<Double> values) {
      sums = values.stream().mapToDouble(x -> x.isNaN() ? 0 : x).toArray();
      counts = values.stream().mapToLong(x -> x.isNaN() ? 0 : 1).toArray();
      known = sums.length;
    }

    void absorb(Means other) {
      known = Math.min(known, other.known);
      for (int i = 0; i < known; i++) {
        sums[i] += other.sums[i];
        counts[i] += other.counts[i];
      }
    }

    double get(int index) {
      return index < known ? sums[index] / (double) counts[index] : Double.NaN;
    }
  }

  /** The steps of one point: their area means, and each check's mean square and largest value. */
  private static final class Point {
    final Means terms;
    final Means squares;
    double[] largest;

    Point(StepSummary step) {
      terms = new Means(step.getMeans().getValues());
      squares = new Means(checks(step).stream().map(c -> c.getRms() * c.getRms()).toList());
      largest =
          checks(step).stream()
              .map(CheckSummary::getLargest)
              .mapToDouble(extreme -> extreme == null ? Double.NaN : extreme.getValue())
              .toArray();
    }

    Point absorb(Point other) {
      terms.absorb(other.terms);
      squares.absorb(other.squares);
      largest = Arrays.copyOf(largest, Math.min(largest.length, other.largest.length));
      for (int i = 0; i < largest.length; i++) {
        if (Double.isNaN(largest[i]) || Math.abs(other.largest[i]) > Math.abs(largest[i])) {
          largest[i] = other.largest[i];
        }
      }
      return this;
    }
  }

  private final int mostPoints;
  private TreeMap<Long, Point> points = new TreeMap<>();
  private long width = 1;
  private long firstStep = Long.MAX_VALUE;
  private @Nullable StepSummary latest;

  public Series(int mostPoints) {
    this.mostPoints = mostPoints;
  }

  public void add(StepSummary step) {
    firstStep = Math.min(firstStep, step.getStep());
    if (latest == null || step.getStep() > latest.getStep()) {
      latest = step;
    }
    points.merge(step.getStep() / width, new Point(step), Point::absorb);
    while (points.lastKey() - points.firstKey() >= mostPoints) {
      TreeMap<Long, Point> wider = new TreeMap<>();
      points.forEach((index, point) -> wider.merge(index / 2, point, Point::absorb));
      points = wider;
      width *= 2;
    }
  }

  private static List<CheckSummary> checks(StepSummary step) {
    return Stream.concat(step.getChecks().stream(), step.getOtherChecks().stream()).toList();
  }

  /** Where a document has the checks of a law. */
  static String checksKey(String law) {
    return law.equals(Law.ENERGY.label()) ? "checks" : law + "_checks";
  }

  public Optional<StepSummary> latest() {
    return Optional.ofNullable(latest);
  }

  /** The series of one region. Checks are always over the whole grid. */
  public ObjectNode document(Timeline timeline, String region) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("region", region).put("steps_per_point", width);
    ArrayNode steps = root.putArray("step");
    ArrayNode times = root.putArray("time");
    ObjectNode terms = root.putObject("terms");
    Law.OF_COLUMNS.forEach(law -> root.putObject(checksKey(law.label())));
    if (latest == null) {
      return root;
    }
    for (long index = points.firstKey(); index <= points.lastKey(); index++) {
      long step = Math.max(firstStep, index * width);
      steps.add(step);
      times.add(timeline.format(step));
    }
    List<String> regions = latest.getMeans().getRegions();
    List<String> names = latest.getMeans().getTerms();
    for (int t = 0; t < names.size(); t++) {
      int at = t * regions.size() + regions.indexOf(region);
      fill(terms.putArray(names.get(t)), point -> point.terms.get(at));
    }
    List<CheckSummary> checks = checks(latest);
    for (int c = 0; c < checks.size(); c++) {
      int check = c;
      ObjectNode node =
          root.withObjectProperty(checksKey(checks.get(c).getLaw()))
              .putObject(checks.get(c).getScheme());
      fill(node.putArray("rms"), point -> Math.sqrt(point.squares.get(check)));
      fill(
          node.putArray("largest"),
          point -> check < point.largest.length ? point.largest[check] : Double.NaN);
    }
    return root;
  }

  private void fill(ArrayNode array, ToDoubleFunction<Point> value) {
    for (long index = points.firstKey(); index <= points.lastKey(); index++) {
      Point point = points.get(index);
      array.add(Documents.number(point == null ? Double.NaN : value.applyAsDouble(point)));
    }
  }
}
