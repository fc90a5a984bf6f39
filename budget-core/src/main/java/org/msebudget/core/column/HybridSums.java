package org.msebudget.core.column;

import org.msebudget.core.loops.FourLayers;
import org.msebudget.core.loops.FusedLoops;

/** Layers of thickness {@code a + b ps}, four at a time, which spares most stores. */
final class HybridSums implements MassSums {
  private final FusedLoops loops = FusedLoops.best();
  private final LinearThickness thickness;
  private final Stretches stretches;
  private final FourLayers layers;
  private int from;
  private int to;

  /** Takes the surface pressure of the block alone. */
  HybridSums(LinearThickness thickness, Stretches stretches, double[] ps) {
    this.thickness = thickness;
    this.stretches = stretches;
    layers = new FourLayers(ps);
  }

  @Override
  public int depth() {
    return FourLayers.COUNT;
  }

  @Override
  public void enter(int k, int stretch) {
    from = stretch * stretches.length();
    to = from + stretches.length();
    for (int n = 0; n < FourLayers.COUNT; n++) {
      // Above the top, the top layer is read again, with no mass.
      layers.a[n] = n > k ? 0 : thickness.a()[k - n];
      layers.b[n] = n > k ? 0 : thickness.b()[k - n];
      layers.starts[n] = Math.max(0, k - n) * stretches.layerSize() + stretches.shift(stretch);
    }
  }

  @Override
  public void add(double[] x, double[] sum) {
    loops.addMass(layers, x, sum, from, to);
  }

  @Override
  public void add(double[] x, double[] y, double[] sum, double[] productSum) {
    loops.addMass(layers, x, y, sum, productSum, from, to);
  }
}
