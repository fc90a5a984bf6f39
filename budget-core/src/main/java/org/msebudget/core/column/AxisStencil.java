package org.msebudget.core.column;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.loops.FusedLoops;
import org.msebudget.core.loops.Sides;

/**
 * Differences between the two neighbours along each axis of a latitude-longitude grid or a plane,
 * and one-sided where there is only one. North stands for the next row, and south for the previous.
 */
final class AxisStencil implements Stencil {
  private static final int EAST = 1;
  private static final int WEST = 2;
  private static final int NORTH = 4;
  private static final int SOUTH = 8;

  private final Rectilinear axes;
  private final int cols;
  private final double radius;

  /** Room for the neighbours, side after side, where some are absent. */
  private final double[] gathered;

  private final double[] zonalMetric;
  private final double[] meridionalMetric;
  private final int[] numbers;

  /** This and the next two are by row or longitude, for columns that have all their neighbours. */
  private final double[] secantPerRadius;

  private final double[] perZonalSpan;
  private final double[] perMeridionalLength;

  /** For each column, the sides on which it has no neighbour in this layer. */
  private final int[] absent;

  private boolean anyAbsent;

  /** The array that has the neighbours of the layer that was loaded last, and their places. */
  private double[] around = {};

  private List<Sides> sides = List.of();
  private List<Sides> inPlace = List.of();
  private double[] u = {};
  private double[] v = {};
  private int n;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private Block block;

  /** {@code radius} is the length of one unit of the axes' metric. */
  AxisStencil(Rectilinear axes, double radius, int capacity) {
    this.axes = axes;
    this.radius = radius;
    cols = axes.whole().cols();
    gathered = new double[4 * capacity];

    zonalMetric = new double[capacity];
    meridionalMetric = new double[capacity];
    absent = new int[capacity];
    numbers = new int[capacity];
    secantPerRadius = new double[axes.whole().rows()];
    perZonalSpan = new double[cols];
    perMeridionalLength = new double[secantPerRadius.length];
    Arrays.setAll(secantPerRadius, row -> axes.secant(row) / radius);
    Arrays.setAll(perZonalSpan, col -> axes.perZonalSpan(col, true, true));
    Arrays.setAll(perMeridionalLength, row -> axes.perMeridionalSpan(row, true, true) / radius);
  }

  @Override
  public void start(Block block) {
    this.block = block;
    n = block.size();
    inPlace = block.sides();
    Arrays.fill(absent, 0);
    anyAbsent = false;
    block.numbers(numbers);
    for (int i = 0; i < n; i++) {
      int row = numbers[i] / cols;
      boolean none = numbers[i] == Block.NO_COLUMN;
      zonalMetric[i] = none ? 0 : secantPerRadius[row] * perZonalSpan[numbers[i] - row * cols];
      meridionalMetric[i] = none ? 0 : perMeridionalLength[row];
    }
  }

  private void measure(int i) {
    int column = numbers[i];
    if (column == Block.NO_COLUMN) {
      zonalMetric[i] = 0;
      meridionalMetric[i] = 0;
      return;
    }
    int row = column / cols;
    zonalMetric[i] =
        secantPerRadius[row] * axes.perZonalSpan(column % cols, has(i, WEST), has(i, EAST));
    meridionalMetric[i] = axes.perMeridionalSpan(row, has(i, SOUTH), has(i, NORTH)) / radius;
  }

  private boolean has(int i, int side) {
    return (absent[i] & side) == 0;
  }

  @Override
  public void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present) {
    if (present != null || anyAbsent) {
      findAbsent(present);
    }
    Loops.scale(u, thickness, zonalMetric, n);
    Loops.scale(v, thickness, meridionalMetric, n);
    this.u = u;
    this.v = v;
  }

  private void findAbsent(double @Nullable [] present) {
    anyAbsent = present != null;
    if (present != null) {
      gather(present);
    }
    for (int i = 0; i < n; i++) {
      int sides =
          present == null
              ? 0
              : (gathered[i] == 0 ? EAST : 0)
                  | (gathered[n + i] == 0 ? WEST : 0)
                  | (gathered[2 * n + i] == 0 ? NORTH : 0)
                  | (gathered[3 * n + i] == 0 ? SOUTH : 0);
      if (sides != absent[i]) {
        absent[i] = sides;
        measure(i);
      }
    }
  }

  private void gather(double[] padded) {
    for (Sides run : inPlace) {
      int from = run.from();
      int count = run.to() - from;
      System.arraycopy(padded, run.east() + from, gathered, from, count);
      System.arraycopy(padded, run.west() + from, gathered, n + from, count);
      System.arraycopy(padded, run.north() + from, gathered, 2 * n + from, count);
      System.arraycopy(padded, run.south() + from, gathered, 3 * n + from, count);
    }
  }

  private void load(double[] padded) {
    around = anyAbsent ? gathered : padded;
    sides = anyAbsent ? List.of(new Sides(0, n, 0, n, 2 * n, 3 * n)) : inPlace;
    if (anyAbsent) {
      gather(padded);
    }
    for (int i = 0; anyAbsent && i < n; i++) {
      if (absent[i] != 0) {
        double centre = padded[block.offset() + i];
        replaceAbsent(i, EAST, 0, centre);
        replaceAbsent(i, WEST, n, centre);
        replaceAbsent(i, NORTH, 2 * n, centre);
        replaceAbsent(i, SOUTH, 3 * n, centre);
      }
    }
  }

  private void replaceAbsent(int i, int side, int place, double centre) {
    if (!has(i, side)) {
      gathered[place + i] = centre;
    }
  }

  @Override
  public void alongWind(Differences x, double[] target) {
    Loops.dot(u, x.zonal, v, x.meridional, target, n);
  }

  @Override
  public void differences(double[] padded, Differences target) {
    load(padded);
    Loops.differences(around, sides, target.zonal, target.meridional);
  }

  @Override
  public void addAlongWind(double[] padded, double[] sum) {
    load(padded);
    FusedLoops loops = FusedLoops.best();
    for (Sides run : sides) {
      loops.addAlongWind(u, v, around, run, sum, run.from(), run.to());
    }
  }

  @Override
  public void addAlongWind(double[] padded, double[] weight, double[] sum) {
    load(padded);
    FusedLoops loops = FusedLoops.best();
    for (Sides run : sides) {
      loops.addAlongWind(u, v, around, run, weight, block.offset(), sum, run.from(), run.to());
    }
  }
}
