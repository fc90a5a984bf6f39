package org.msebudget.core.compare;

import static org.msebudget.core.Lookup.get;

import java.util.List;
import java.util.Map;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;

/**
 * Column integrals of fields on pressure levels, which have a halo and are NaN outside the air. A
 * derivative is one-sided beside such a point, and 0 between two.
 */
final class Isobaric {
  static final String H = "isobaric_h";
  static final String ENTHALPY = "isobaric_enthalpy";
  static final String U = "isobaric_u";
  static final String V = "isobaric_v";
  static final String OMEGA = "isobaric_omega";
  static final String PS = "isobaric_ps";
  static final List<String> ON_LEVELS = List.of(H, ENTHALPY, U, V, OMEGA);

  /** A value at a position in the arrays, on level m, in row j and column i of the grid. */
  private interface Integrand {
    double at(int at, int m, int j, int i);
  }

  private final RunSpec spec;
  private final Grid grid;
  private final ArrayLayout layout;
  private final double[] pressures;
  private final Map<String, double[]> fields;

  Isobaric(RunSpec spec, Tile tile, Map<String, double[]> fields) {
    this.spec = spec;
    this.fields = fields;
    grid = spec.grid();
    layout = new ArrayLayout(grid, tile, 1);
    pressures = pressures(spec);
  }

  static double[] pressures(RunSpec spec) {
    return spec.comparison().orElseThrow().pressures().stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** {@code -<v . grad x>} */
  double[] horizontalAdvection(String name) {
    double[] x = get(fields, name);
    double[] u = get(fields, U);
    double[] v = get(fields, V);
    double perMetre = 1 / (Math.toRadians(1) * spec.constants().radius());
    return integrate(
        x,
        (at, m, j, i) -> {
          double zonal =
              slope(x, at, 1, lon(i) - lon(i - 1), lon(i + 1) - lon(i)) * grid.axes().secant(j);
          double meridional =
              slope(x, at, layout.rowStride(), lat(j) - lat(j - 1), lat(j + 1) - lat(j));
          return -(u[at] * zonal + v[at] * meridional) * perMetre;
        });
  }

  /** {@code -<omega dh/dp>} */
  double[] verticalAdvection() {
    double[] h = get(fields, H);
    double[] omega = get(fields, OMEGA);
    return integrate(
        h,
        (at, m, j, i) ->
            -omega[at] * slope(h, at, layout.layerSize(), p(m) - p(m - 1), p(m + 1) - p(m)));
  }

  /** {@code <x>} */
  double[] integral(double[] x) {
    return integrate(x, (at, m, j, i) -> x[at]);
  }

  /**
   * Each level on which {@code x} exists stands for the air up to halfway to the next, or to the
   * end.
   */
  private double[] integrate(double[] x, Integrand integrand) {
    Tile tile = layout.owned();
    int size = layout.layerSize();
    double[] ps = get(fields, PS);
    double[] sums = new double[tile.size()];
    for (int n = 0; n < sums.length; n++) {
      int j = tile.row() + n / tile.cols();
      int i = tile.col() + n % tile.cols();
      double ground = ps[layout.index(0, j, i)];
      double upper = spec.levels().asHybrid().pressure(0, ground);
      for (int m = 0, at = layout.index(0, j, i); m < pressures.length; m++, at += size) {
        if (!Double.isNaN(x[at])) {
          boolean lowest = m == pressures.length - 1 || Double.isNaN(x[at + size]);
          double lower = lowest ? ground : (pressures[m] + pressures[m + 1]) / 2;
          sums[n] += integrand.at(at, m, j, i) * (lower - upper) / spec.constants().gravity();
          upper = lower;
        }
      }
    }
    return sums;
  }

  /** Takes the distances to the two neighbours; 0 says that there is none. */
  private static double slope(double[] x, int at, int stride, double back, double ahead) {
    boolean before = back != 0 && !Double.isNaN(x[at - stride]);
    boolean after = ahead != 0 && !Double.isNaN(x[at + stride]);
    double span = (before ? back : 0) + (after ? ahead : 0);
    return span == 0 ? 0 : (x[after ? at + stride : at] - x[before ? at - stride : at]) / span;
  }

  private double p(int m) {
    return pressures[Math.max(0, Math.min(pressures.length - 1, m))];
  }

  private double lat(int j) {
    return grid.lat(Math.max(0, Math.min(grid.rows() - 1, j)));
  }

  private double lon(int i) {
    return grid.periodic()
        ? grid.lon(Math.floorMod(i, grid.cols())) + 360.0 * Math.floorDiv(i, grid.cols())
        : grid.lon(Math.max(0, Math.min(grid.cols() - 1, i)));
  }
}
