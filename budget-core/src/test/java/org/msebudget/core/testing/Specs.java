package org.msebudget.core.testing;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;

/**
 * A run's settings for a test to change: by default small, global, hybrid, and with every field.
 */
public final class Specs {
  public String id = "toy";
  public Grid grid = globe(6, 8);
  public Levels levels = hybrid(5);
  public Constants constants = Constants.PAPER;
  public Energy energy = Energy.PAPER;
  public String schemes = SchemeList.MODEL_E3;
  public ModelCalendar calendar = ModelCalendar.NOLEAP;
  public String start = "2000-12-30";
  public double stepSeconds = 21_600;
  public Set<Field> fields = EnumSet.range(Field.T, Field.PS);
  public Set<Flux> fluxes = EnumSet.range(Flux.HFLS, Flux.DISSIPATION);

  /** The core of a {@link ToyRun} is noise, and is not to raise alerts. */
  public Thresholds thresholds = Thresholds.DEFAULT.withConvergence(1e6);

  public Detail detail = Detail.COLUMNS;
  public boolean kineticEnergy = true;
  public Optional<Comparison> comparison = Optional.empty();
  public boolean landFraction = true;
  public List<String> masks = List.of();
  public boolean gradients = true;
  public List<Composite> composites = List.of();

  public RunSpec build() {
    return new RunSpec(
        id,
        grid,
        levels,
        constants,
        energy.options(),
        SchemeList.parse(schemes),
        new Timeline(calendar, calendar.parse(start), stepSeconds),
        fields,
        fluxes,
        thresholds,
        detail,
        kineticEnergy,
        comparison,
        landFraction,
        masks,
        gradients,
        composites);
  }

  public static Grid globe(int rows, int cols) {
    return new Grid(axis(-90 + 90.0 / rows, 180.0 / rows, rows), axis(0, 360.0 / cols, cols));
  }

  /** Cells of 2 km by 3 km. */
  public static Grid plane(int rows, int cols, String periodic, Plane.Winds winds) {
    return new Grid(
        new Plane(
            axis(1000, 2000, cols),
            axis(1500, 3000, rows),
            periodic.contains("x"),
            periodic.contains("y"),
            winds));
  }

  /** Layers that deepen upward to a lid at 12 km. */
  public static AnelasticLevels anelastic(int layers) {
    double[] zi =
        Arrays.stream(axis(1, -1.0 / layers, layers + 1))
            .map(s -> 12_000 * s * (1 + s) / 2)
            .toArray();
    double[] z =
        IntStream.range(0, layers).mapToDouble(k -> 0.45 * zi[k] + 0.55 * zi[k + 1]).toArray();
    return new AnelasticLevels(z, zi, Arrays.stream(z).map(Specs::density).toArray(), null);
  }

  /** Of hydrostatic air at 280 K. */
  static double density(double height) {
    return 1.2 * Math.exp(-height / 8200);
  }

  /** Sets layers that are not of pressure, with all water and this upward wind. */
  public Specs on(Levels layers, Field upward) {
    levels = layers;
    schemes = "turbulence cloud=pr+prsn radiation dynamics";
    fields = EnumSet.of(Field.QI, Field.QL, upward);
    return this;
  }

  public static double[] axis(double first, double spacing, int count) {
    return IntStream.range(0, count).mapToDouble(n -> first + n * spacing).toArray();
  }

  /** Even layers that follow the ground at the bottom and are flat at the top, which is at 0 Pa. */
  public static HybridLevels hybrid(int layers) {
    double[] ak = new double[layers + 1];
    double[] bk = new double[layers + 1];
    for (int k = 0; k <= layers; k++) {
      double eta = (double) k / layers;
      bk[k] = eta < 0.25 ? 0 : Math.pow((eta - 0.25) / 0.75, 1.2);
      ak[k] = 1e5 * (eta - bk[k]);
    }
    return new HybridLevels(ak, bk);
  }

  public static HybridLevels sigma(int layers) {
    return new HybridLevels(new double[layers + 1], axis(0, 1.0 / layers, layers + 1));
  }
}
