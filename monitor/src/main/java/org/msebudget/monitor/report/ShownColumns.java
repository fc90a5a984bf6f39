package org.msebudget.monitor.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Grid;

/**
 * The columns of a grid that maps show. A large grid is thinned and not averaged, so that every
 * value shown is one that the NetCDF files hold.
 */
record ShownColumns(Grid grid, Axis rows, Axis cols) {
  /** The indices kept along one direction, in order. */
  record Axis(List<Integer> kept) {
    static Axis every(int stride, int size, IntStream also) {
      IntStream regular = IntStream.iterate(0, i -> i < size, i -> i + stride);
      return new Axis(IntStream.concat(regular, also).sorted().distinct().boxed().toList());
    }

    double[] centres(double[] all) {
      return kept.stream().mapToDouble(i -> all[i]).toArray();
    }

    /** Each kept cell stands for those nearest to it. */
    double[] edges(double[] all) {
      double[] edges = new double[kept.size() + 1];
      edges[0] = all[0];
      for (int n = 1; n < kept.size(); n++) {
        edges[n] = all[(kept.get(n - 1) + kept.get(n) + 1) / 2];
      }
      edges[kept.size()] = all[all.length - 1];
      return edges;
    }
  }

  static ShownColumns whole(Grid grid) {
    return atMost(grid, Integer.MAX_VALUE, List.of());
  }

  /** No more than about {@code columns}, among them the places of {@code extremes}. */
  static ShownColumns atMost(Grid grid, int columns, List<Extreme> extremes) {
    for (int stride = 1; ; stride++) {
      ShownColumns sample =
          new ShownColumns(
              grid,
              Axis.every(stride, grid.rows(), extremes.stream().mapToInt(Extreme::getRow)),
              Axis.every(stride, grid.cols(), extremes.stream().mapToInt(Extreme::getCol)));
      if (sample.size() <= columns || stride >= Math.max(grid.rows(), grid.cols())) {
        return sample;
      }
    }
  }

  int size() {
    return rows.kept().size() * cols.kept().size();
  }

  double[] of(double[] field) {
    double[] values = new double[size()];
    int width = cols.kept().size();
    Arrays.setAll(
        values, i -> field[rows.kept().get(i / width) * grid.cols() + cols.kept().get(i % width)]);
    return values;
  }
}
