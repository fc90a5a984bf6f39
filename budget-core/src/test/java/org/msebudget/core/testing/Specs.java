package org.msebudget.core.testing;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Levels;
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
        List.of(),
        gradients,
        composites);
  }

  public static Grid globe(int rows, int cols) {
    return new Grid(axis(-90 + 90.0 / rows, 180.0 / rows, rows), axis(0, 360.0 / cols, cols));
  }

  public static double[] axis(double first, double spacing, int count) {
    return IntStream.range(0, count).mapToDouble(n -> first + n * spacing).toArray();
  }

  /** Even layers that follow the ground at the bottom and are flat at the top, which is at 0 Pa. */
  public static Levels hybrid(int layers) {
    double[] ak = new double[layers + 1];
    double[] bk = new double[layers + 1];
    for (int k = 0; k <= layers; k++) {
      double eta = (double) k / layers;
      bk[k] = eta < 0.25 ? 0 : Math.pow((eta - 0.25) / 0.75, 1.2);
      ak[k] = 1e5 * (eta - bk[k]);
    }
    return new Levels(ak, bk);
  }

  public static Levels sigma(int layers) {
    return new Levels(new double[layers + 1], axis(0, 1.0 / layers, layers + 1));
  }
}
