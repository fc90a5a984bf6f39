package org.msebudget.core.testing;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.msebudget.core.column.ColumnIndex;
import org.msebudget.core.column.ListReduction;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** A wave of number 2 in humidity, carried over the poles by a solid rotation. */
public final class Wave {
  private static final double TILT = 0.7;

  private Wave() {}

  /** The error of its advection: the area RMS, as a share of that of the exact answer. */
  public static double advectionError(Geometry geometry) {
    Specs specs = new Specs();
    specs.grid = geometry.grid();
    specs.levels = Specs.sigma(2);
    RunSpec spec = specs.build();
    Cells cells = geometry.cells();
    int size = cells.size();
    double[] lat = sample(size, 1, n -> Math.toRadians(cells.lat(n)));
    double[] lon = sample(size, 1, n -> Math.toRadians(cells.lon(n)));
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    spec.fields()
        .forEach(field -> state.put(field, sample(size, 2, n -> field == Field.T ? 280 : 0)));
    state.put(Field.PS, sample(size, 1, n -> 1e5));
    state.put(Field.QV, sample(size, 2, n -> Math.pow(Math.cos(lat[n]), 2) * Math.sin(2 * lon[n])));
    double[] u =
        sample(
            size,
            2,
            n ->
                Math.cos(TILT) * Math.cos(lat[n])
                    + Math.sin(TILT) * Math.sin(lat[n]) * Math.cos(lon[n]));
    double[] v = sample(size, 2, n -> -Math.sin(TILT) * Math.sin(lon[n]));
    state.putAll(Map.of(Field.U, u, Field.V, v));

    int[] all = IntStream.range(0, size).toArray();
    double[] found =
        new ListReduction(spec, geometry.neighbourhood(), new ColumnIndex(List.of(all)), all)
            .reduce(new double[][] {new double[size]}, List.of(state), 1)
            .get("hadv_qv");
    double scale = -1e5 / spec.constants().gravity() / spec.constants().radius();
    double error = 0;
    double norm = 0;
    for (int n : all) {
      double eastward = 2 * Math.cos(lat[n]) * Math.cos(2 * lon[n]);
      double northward = -Math.sin(2 * lat[n]) * Math.sin(2 * lon[n]);
      double exact = scale * (u[n] * eastward + v[n] * northward);
      error += cells.share(n) * Math.pow(found[n] - exact, 2);
      norm += cells.share(n) * exact * exact;
    }
    return Math.sqrt(error / norm);
  }

  private static double[] sample(int size, int layers, IntToDoubleFunction ofColumn) {
    double[] values = new double[size * layers];
    Arrays.setAll(values, at -> ofColumn.applyAsDouble(at % size));
    return values;
  }
}
