package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.BadInputException;

/**
 * One variable as fields on the run's grid: its columns in their order, layer by layer from the
 * top.
 */
final class Source {
  final Axes axes;
  final Dataset file;
  final Variable variable;
  private final RunColumns columns;
  final Packing packing;
  private final Map<DimensionRole, Integer> positions;
  private final ColumnPlacement placement;
  private final boolean bottomFirst;
  private final int layers;

  /**
   * Takes the position of each axis among the dimensions; any other dimension has length 1. If the
   * variable has more than {@code layers} levels, the highest are left out.
   */
  Source(
      Axes axes,
      Variable variable,
      Map<DimensionRole, Integer> positions,
      RunColumns columns,
      ColumnPlacement placement,
      int layers,
      boolean bottomFirst) {
    this.axes = axes;
    this.file = axes.file();
    this.variable = variable;
    this.positions = positions;
    this.columns = columns;
    this.bottomFirst = bottomFirst;
    packing = new Packing(file, variable);
    this.placement = placement;
    this.layers = layers;
  }

  /** How many values the file has for one time and boundary. */
  long fieldSize() {
    return length(DimensionRole.LEV) * placement.size();
  }

  Optional<Dimension> dimension(DimensionRole axis) {
    return Optional.ofNullable(positions.get(axis)).map(variable.dimensions()::get);
  }

  int length(DimensionRole axis) {
    return dimension(axis).map(d -> (int) d.length()).orElse(1);
  }

  /** Whether its values are means of the two faces of each cell. */
  boolean averaged() {
    return placement.faces().isPresent();
  }

  boolean bottomFirst() {
    return bottomFirst;
  }

  /** The times that one chunk of a compressed variable holds. */
  int timesInChunk() {
    List<Double> chunk = variable.attributes().numbers("_ChunkSizes");
    Integer position = positions.get(DimensionRole.TIME);
    return position == null || position >= chunk.size()
        ? 1
        : Math.max(1, chunk.get(position).intValue());
  }

  /** The stored numbers of some consecutive times and boundaries, read at once. */
  Block read(int firstTime, int times, int firstBoundary, int boundaries) {
    return new Block(firstTime, times, firstBoundary, boundaries);
  }

  /** A box of the variable, with all its layers, rows and columns. */
  final class Block {
    private final double[] stored;
    private final int[] shape = new int[variable.rank()];
    private final int firstTime;
    private final int times;
    private final int firstBoundary;

    private Block(int firstTime, int times, int firstBoundary, int boundaries) {
      this.firstTime = firstTime;
      this.times = times;
      this.firstBoundary = firstBoundary;
      int[] origin = new int[shape.length];
      Arrays.fill(shape, 1);
      positions.forEach(
          (axis, d) -> {
            origin[d] =
                axis == DimensionRole.TIME
                    ? firstTime
                    : axis == DimensionRole.BOUNDARY ? firstBoundary : 0;
            shape[d] =
                axis == DimensionRole.TIME
                    ? times
                    : axis == DimensionRole.BOUNDARY ? boundaries : length(axis);
          });
      placement
          .dimensions()
          .forEach(d -> shape[variable.dimensions().indexOf(d)] = (int) d.length());
      stored = file.read(variable, origin, shape);
    }

    int size() {
      return stored.length;
    }

    boolean holds(int timeIndex) {
      return timeIndex >= firstTime && timeIndex < firstTime + times;
    }

    private int stride(DimensionRole axis) {
      Integer position = positions.get(axis);
      return position == null ? 0 : stride(position);
    }

    private int stride(int position) {
      return Arrays.stream(shape, position + 1, shape.length).reduce(1, (a, b) -> a * b);
    }

    private int stride(Dimension dimension) {
      return stride(variable.dimensions().indexOf(dimension));
    }

    /** Where each row starts within a layer. A mesh on one dimension has one row. */
    private int[] rows() {
      int[] starts = {0};
      for (int d = 0; d < placement.dimensions().size() - 1; d++) {
        int stride = stride(placement.dimensions().get(d));
        int[] order = placement.orders().get(d);
        starts =
            Arrays.stream(starts)
                .flatMap(start -> Arrays.stream(order).map(n -> start + n * stride))
                .toArray();
      }
      return starts;
    }

    /** The stored numbers at one index of time and one of the boundaries, in the run's order. */
    double[] field(int timeIndex, int boundaryIndex) {
      int start =
          (timeIndex - firstTime) * stride(DimensionRole.TIME)
              + (boundaryIndex - firstBoundary) * stride(DimensionRole.BOUNDARY);
      int perLayer = stride(DimensionRole.LEV);
      int last = placement.dimensions().size() - 1;
      int perCol = stride(placement.dimensions().get(last));
      int[] rows = rows();
      int[] cols = placement.orders().get(last);
      OptionalInt repeated = placement.repeated();
      int toFarFace = placement.faces().map(this::stride).orElse(0);
      double[] field = new double[layers * rows.length * cols.length];
      int n = 0;
      for (int k = 0; k < layers; k++) {
        for (int row : rows) {
          int first = start + level(k) * perLayer + row;
          if (repeated.isPresent()
              && Double.compare(stored[first], stored[first + repeated.getAsInt() * perCol]) != 0) {
            throw bad(
                "has other values at its last longitude than at its first, which is the same place; leave one out");
          }
          for (int col : cols) {
            int at = first + col * perCol;
            field[n++] = toFarFace == 0 ? stored[at] : mean(stored[at], stored[at + toFarFace]);
          }
        }
      }
      return field;
    }
  }

  /** A face that is missing makes its cell so. */
  private double mean(double near, double far) {
    return Double.isNaN(packing.value(near))
        ? near
        : Double.isNaN(packing.value(far)) ? far : (near + far) / 2;
  }

  private int level(int layer) {
    return bottomFirst ? layers - 1 - layer : length(DimensionRole.LEV) - layers + layer;
  }

  /** Where a value of a field is, with the level counted as the file does. */
  String place(int index) {
    int column = index % columns.count();
    String level =
        positions.containsKey(DimensionRole.LEV)
            ? "level " + level(index / columns.count()) + ", "
            : "";
    return level + columns.place(column);
  }

  BadInputException bad(String problem) {
    return file.bad(variable.name() + " " + problem);
  }
}
