package org.msebudget.core.run;

import java.util.List;
import java.util.stream.DoubleStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;

/**
 * The settings of the conventional estimates that are computed beside the increments.
 *
 * @param boundary where they read the state, as a model's output would
 * @param pressures the levels to interpolate to, Pa, top first
 */
public record Comparison(int boundary, List<Double> pressures) {
  /** The 32 levels of Inoue et al. */
  public static final List<Double> PAPER_LEVELS =
      DoubleStream.of(
              10, 20, 30, 50, 70, 100, 125, 150, 175, 200, 225, 250, 300, 350, 400, 450, 500, 550,
              600, 650, 700, 750, 775, 800, 825, 850, 875, 900, 925, 950, 975, 1000)
          .mapToObj(hectopascals -> hectopascals * 100)
          .toList();

  public Comparison {
    pressures = pressures.stream().sorted().distinct().toList();
    Limits.check("the number of pressure levels", pressures.size(), 2, Limits.LEVELS);
    if (!pressures.stream().allMatch(p -> p > 0 && Double.isFinite(p))) {
      throw new BadInputException("pressure levels must be positive");
    }
  }

  /** After the scheme called cloud, where ModelE3 takes its output; else just before the core. */
  public static int usualBoundary(SchemeList schemes) {
    int cloud = schemes.all().stream().map(Scheme::name).toList().indexOf("cloud");
    return cloud < 0 ? schemes.beforeCore() : cloud + 1;
  }
}
