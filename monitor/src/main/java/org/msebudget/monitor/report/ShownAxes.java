package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Coordinates;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;

/** The shown columns of a latitude-longitude grid or a plane: every so many rows and columns. */
record ShownAxes(Grid grid, Axis rows, Axis cols) implements ShownColumns {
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

  static ShownAxes atMost(Grid grid, int columns, List<Extreme> extremes) {
    for (int stride = 1; ; stride++) {
      ShownAxes sample =
          new ShownAxes(
              grid,
              Axis.every(stride, grid.rows(), extremes.stream().mapToInt(Extreme::getRow)),
              Axis.every(stride, grid.cols(), extremes.stream().mapToInt(Extreme::getCol)));
      if (sample.size() <= columns || stride >= Math.max(grid.rows(), grid.cols())) {
        return sample;
      }
    }
  }

  @Override
  public int size() {
    return rows.kept().size() * cols.kept().size();
  }

  @Override
  public void describe(ObjectNode layout) {
    Rectilinear axes = grid.rectilinear();
    if (grid.spherical()) {
      layout.set("lat", Documents.numbers(rows.centres(axes.ys())));
      layout.set("lon", Documents.numbers(cols.centres(axes.xs())));
      layout.set("lat_edges", Documents.numbers(rows.edges(axes.yEdges())));
      layout.set("lon_edges", Documents.numbers(cols.edges(axes.xEdges())));
    } else {
      List.of("lat", "lon", "lat_edges", "lon_edges").forEach(layout::putNull);
      ObjectNode plane = layout.putObject("plane");
      plane.set("y_km", kilometres(rows.centres(axes.ys())));
      plane.set("x_km", kilometres(cols.centres(axes.xs())));
      plane.set("y_edges_km", kilometres(rows.edges(axes.yEdges())));
      plane.set("x_edges_km", kilometres(cols.edges(axes.xEdges())));
    }
    layout.putNull("mesh");
  }

  private static ArrayNode kilometres(double[] metres) {
    return Documents.numbers(Arrays.stream(metres).map(m -> m / Coordinates.KILOMETRE).toArray());
  }

  @Override
  public double[] of(double[] field) {
    double[] values = new double[size()];
    int width = cols.kept().size();
    Arrays.setAll(
        values, i -> field[rows.kept().get(i / width) * grid.cols() + cols.kept().get(i % width)]);
    return values;
  }
}
