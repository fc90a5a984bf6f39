package org.msebudget.core.compare;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Hydrostatics;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.StaticEnergy;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.Estimates;

/** A tile's state at the boundary that the conventional estimates read, with its halo. */
public final class Profiles {
  private final RunSpec spec;
  private final ArrayLayout layout;
  private final HybridLevels levels;
  private final int size;
  private final Map<Field, double[]> state;
  private final double[] ps;

  /** Moist static energy, and the same without its geopotential. */
  private final double[] h;

  private final double[] enthalpy;

  /**
   * Takes arrays with a halo that repeats the grid's edge, as {@link ArrayLayout#extract} makes
   * them.
   */
  public Profiles(RunSpec spec, Tile tile, double[] zs, Map<Field, double[]> state) {
    this.spec = spec;
    this.state = state;
    layout = new ArrayLayout(spec.grid(), tile, 1);
    levels = spec.levels().asHybrid();
    size = layout.layerSize();
    ps = get(state, Field.PS);
    double[] t = get(state, Field.T);

    Constants c = spec.constants();
    enthalpy = enthalpy(spec, state);
    double[] virtual = new double[t.length];
    Arrays.fill(virtual, 1);
    spec.virtualFactors()
        .forEach(
            (phase, e) -> {
              double[] q = get(state, phase.factors().get(0));
              Arrays.setAll(virtual, at -> virtual[at] + e * q[at]);
            });
    Arrays.setAll(virtual, at -> virtual[at] * t[at]);
    h = new double[t.length];
    Hydrostatics column = new Hydrostatics(c, size);
    column.start(ps, zs, size);
    double[] geopotential = new double[size];
    for (int k = levels.count() - 1; k >= 0; k--) {
      column.rise(levels, k, Arrays.copyOfRange(virtual, k * size, (k + 1) * size), geopotential);
      for (int n = 0; n < size; n++) {
        h[k * size + n] = enthalpy[k * size + n] + geopotential[n];
      }
    }
  }

  private static double[] enthalpy(RunSpec spec, Map<Field, double[]> state) {
    Map<Component, Double> weights = StaticEnergy.MSE.weights(spec);
    weights.remove(Component.GEOPOTENTIAL);
    ColumnValues sum = new ColumnValues(new double[get(state, Field.T).length]);
    for (Map.Entry<Component, Double> part : weights.entrySet()) {
      ColumnValues product =
          part.getKey().factors().stream()
              .map(field -> new ColumnValues(get(state, field)))
              .reduce(ColumnValues::times)
              .orElseThrow();
      sum = sum.plus(part.getValue(), product);
    }
    return sum.values();
  }

  /**
   * The integrals that {@link Estimates} reads, and the pressure-level fields for {@link
   * DailyMeans}.
   */
  public Map<String, double[]> reduce() {
    Map<String, double[]> out = new LinkedHashMap<>();
    out.put(Estimates.FACE_FLUXES, fluxConvergence());
    if (spec.fields().contains(Field.OMEGA)) {
      Map<String, double[]> fields = new LinkedHashMap<>();
      fields.put(Isobaric.PS, ps);
      interpolate(
          Map.of(
              Isobaric.H,
              h,
              Isobaric.ENTHALPY,
              enthalpy,
              Isobaric.U,
              get(state, Field.U),
              Isobaric.V,
              get(state, Field.V),
              Isobaric.OMEGA,
              get(state, Field.OMEGA)),
          fields);
      Isobaric isobaric = new Isobaric(spec, layout.owned(), fields);
      out.put(Estimates.ISOBARIC_HORIZONTAL, isobaric.horizontalAdvection(Isobaric.H));
      out.put(Estimates.ISOBARIC_VERTICAL, isobaric.verticalAdvection());
      out.putAll(fields);
    }
    return out;
  }

  /** {@code -div <h v>}, with h, the wind and the thickness each averaged to the cell's faces. */
  private double[] fluxConvergence() {
    Grid grid = spec.grid();
    Tile tile = layout.owned();
    double[] lat = faces(grid.latitudeEdges(), grid.latitudes(), grid.global());
    double[] lon = faces(grid.longitudeEdges(), grid.longitudes(), grid.periodic());
    double[] u = get(state, Field.U);
    double[] v = get(state, Field.V);
    int stride = layout.rowStride();
    double[] convergence = new double[tile.size()];
    for (int n = 0; n < convergence.length; n++) {
      int j = tile.row() + n / tile.cols();
      int i = tile.col() + n % tile.cols();
      int at = layout.index(0, j, i);
      double zonal =
          (faceFlux(u, at, at + 1) - faceFlux(u, at - 1, at))
              * (lat[j + 1] - lat[j])
              / (lon[i + 1] - lon[i]);
      double meridional =
          faceFlux(v, at, at + stride) * Math.cos(lat[j + 1])
              - faceFlux(v, at - stride, at) * Math.cos(lat[j]);
      convergence[n] =
          -(zonal + meridional)
              / (spec.constants().radius() * (Math.sin(lat[j + 1]) - Math.sin(lat[j])));
    }
    return convergence;
  }

  /** In radians. Where the grid is open, its outermost flux is known at the cell's centre. */
  private static double[] faces(double[] edges, double[] centres, boolean closed) {
    if (!closed) {
      edges[0] = centres[0];
      edges[centres.length] = centres[centres.length - 1];
    }
    return Arrays.stream(edges).map(Math::toRadians).toArray();
  }

  private double faceFlux(double[] wind, int a, int b) {
    double sum = 0;
    for (int k = 0, o = 0; k < levels.count(); k++, o += size) {
      double thickness = levels.thicknessA(k) + levels.thicknessB(k) * (ps[a] + ps[b]) / 2;
      sum += (h[o + a] + h[o + b]) * (wind[o + a] + wind[o + b]) / 4 * thickness;
    }
    return sum / spec.constants().gravity();
  }

  /**
   * Linear in log pressure, and so extended from the lowest layer to the ground. Levels under the
   * ground or above the top layer are NaN.
   */
  private void interpolate(Map<String, double[]> sources, Map<String, double[]> targets) {
    double[] wanted = Isobaric.pressures(spec);
    int[] upper = new int[wanted.length * size];
    double[] weight = new double[upper.length];
    for (int n = 0; n < size; n++) {
      for (int m = 0, k = 0; m < wanted.length; m++) {
        while (k < levels.count() - 2 && pressure(k + 1, n) < wanted[m]) {
          k++;
        }
        boolean inAir = wanted[m] >= pressure(0, n) && wanted[m] <= ps[n];
        upper[m * size + n] = k * size + n;
        weight[m * size + n] =
            inAir
                ? Math.log(wanted[m] / pressure(k, n))
                    / Math.log(pressure(k + 1, n) / pressure(k, n))
                : Double.NaN;
      }
    }
    for (String name : Isobaric.ON_LEVELS) {
      double[] x = get(sources, name);
      double[] y = new double[upper.length];
      for (int at = 0; at < y.length; at++) {
        y[at] = x[upper[at]] + weight[at] * (x[upper[at] + size] - x[upper[at]]);
      }
      targets.put(name, y);
    }
  }

  private double pressure(int k, int n) {
    return levels.middleA(k) + levels.middleB(k) * ps[n];
  }
}
