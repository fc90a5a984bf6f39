package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.time.Timeline;

/**
 * A run's area means and leaks in time, in bounded memory: when there are too many points, each
 * takes twice as many steps. A point keeps its largest leak, so that a single bad step still shows.
 */
public final class Series {
  /** Sums over the steps of one point: the area means, and then each check's mean square. */
  private static final class Point {
    final double[] sums;
    final long[] counts;
    final double[] largest;

    Point(StepSummary step) {
      List<Double> values = new ArrayList<>(step.getMeans().getValues());
      step.getChecks().forEach(check -> values.add(check.getRms() * check.getRms()));
      sums = values.stream().mapToDouble(x -> x.isNaN() ? 0 : x).toArray();
      counts = values.stream().mapToLong(x -> x.isNaN() ? 0 : 1).toArray();
      largest =
          step.getChecks().stream()
              .map(CheckSummary::getLargest)
              .mapToDouble(extreme -> extreme == null ? Double.NaN : extreme.getValue())
              .toArray();
    }

    Point absorb(Point other) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += other.sums[i];
        counts[i] += other.counts[i];
      }
      for (int i = 0; i < largest.length; i++) {
        if (Double.isNaN(largest[i]) || Math.abs(other.largest[i]) > Math.abs(largest[i])) {
          largest[i] = other.largest[i];
        }
      }
      return this;
    }

    double mean(int index) {
      return sums[index] / (double) counts[index];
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
    ObjectNode checks = root.putObject("checks");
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
      fill(terms.putArray(names.get(t)), point -> point.mean(at));
    }
    for (int c = 0; c < latest.getChecks().size(); c++) {
      int check = c;
      int square = names.size() * regions.size() + c;
      ObjectNode node = checks.putObject(latest.getChecks().get(c).getScheme());
      fill(node.putArray("rms"), point -> Math.sqrt(point.mean(square)));
      fill(node.putArray("largest"), point -> point.largest[check]);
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
