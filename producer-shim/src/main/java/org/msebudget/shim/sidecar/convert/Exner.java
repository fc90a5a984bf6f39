package org.msebudget.shim.sidecar.convert;

import java.util.Arrays;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;

/**
 * The Exner function of hybrid layers, at the mean pressure of a layer's interfaces. The powers
 * cost more than all the rest, so a column keeps them until its surface pressure changes.
 */
final class Exner {
  private final HybridLevels levels;
  private final double referencePa;
  private final double kappa;
  private final double[] knownAt;
  private final double[] factors;
  private final int[] changed;

  Exner(Levels levels, double referencePa, double kappa, int cells) {
    this.levels = levels.asHybrid();
    this.referencePa = referencePa;
    this.kappa = kappa;
    knownAt = new double[cells];
    Arrays.fill(knownAt, Double.NaN);
    changed = new int[cells];
    factors = new double[cells * levels.count()];
    for (int k = 0; k < levels.count(); k++) {
      Arrays.fill(factors, k * cells, (k + 1) * cells, factor(k, 0));
    }
  }

  /** One for each cell, which {@link #update} changes in place. */
  double[] factors() {
    return factors;
  }

  void update(double[] ps) {
    int count = 0;
    for (int cell = 0; cell < ps.length; cell++) {
      if (ps[cell] != knownAt[cell]) {
        knownAt[cell] = ps[cell];
        changed[count++] = cell;
      }
    }
    for (int k = 0; k < levels.count(); k++) {
      for (int n = 0; n < count && levels.middleB(k) != 0; n++) {
        factors[k * ps.length + changed[n]] = factor(k, ps[changed[n]]);
      }
    }
  }

  /** StrictMath, so that sidecars on unlike processors agree on the cells that they share. */
  private double factor(int layer, double ps) {
    return StrictMath.pow(
        (levels.middleA(layer) + levels.middleB(layer) * ps) / referencePa, kappa);
  }
}
