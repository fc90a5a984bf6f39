package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Layers between interfaces at {@code ak + bk ps}. */
final class HybridLayers implements Layers {
  private final HybridLevels levels;
  private final Stencil stencil;
  private final Hydrostatics hydrostatics;
  private final double[] paddedPs;
  private final double[] ps;
  private final Stencil.Differences ofPs;
  private final OmegaFlow omega;
  private final double[] thickness;
  private final double[] perSpan;
  private int n;
  private int offset;
  private int k;
  private boolean spanFound;

  HybridLayers(RunSpec spec, Stencil stencil, int capacity) {
    this.stencil = stencil;
    levels = spec.levels().asHybrid();
    omega = new OmegaFlow(capacity);
    hydrostatics = new Hydrostatics(spec.constants(), capacity);
    paddedPs = new double[capacity];
    ps = new double[capacity];
    ofPs = new Stencil.Differences(capacity);
    thickness = new double[capacity];
    perSpan = new double[capacity];
  }

  @Override
  public void start(Block block, double[] paddedAltitude, Map<Field, double[][]> state) {
    n = block.size();
    offset = block.offset();
    block.loadPadded(get(state, Field.PS), 0, paddedPs);
    ContentKernel.spoilImpossible(levels, paddedPs, block.paddedSize());
    hydrostatics.start(paddedPs, paddedAltitude, block.paddedSize());
    System.arraycopy(paddedPs, block.offset(), ps, 0, n);
    stencil.differences(paddedPs, ofPs);
  }

  @Override
  public void enter(int k) {
    this.k = k;
    Loops.linear(levels.thicknessA(k), levels.thicknessB(k), ps, thickness, n);
    spanFound = false;
  }

  private void findSpan() {
    int under = Math.min(k + 1, levels.count() - 1);
    int over = Math.max(k - 1, 0);
    invertSpan(
        levels.middleA(under) - levels.middleA(over), levels.middleB(under) - levels.middleB(over));
  }

  private void invertSpan(double a, double b) {
    for (int i = 0; i < n; i++) {
      perSpan[i] = 1 / (a + b * ps[i]);
    }
  }

  @Override
  public double[] thickness() {
    return thickness;
  }

  /** 1 / (the pressure from the layer above to the one below); one-sided at the ends. */
  private double[] perSpan() {
    if (!spanFound) {
      findSpan();
      spanFound = true;
    }
    return perSpan;
  }

  @Override
  public double @Nullable [] present() {
    return null;
  }

  @Override
  public boolean tilted(int k) {
    return levels.middleB(k) != 0;
  }

  @Override
  public void findSlope(double[] slope) {
    stencil.alongWind(ofPs, slope);
    double b = levels.middleB(k);
    double[] perSpan = perSpan();
    for (int i = 0; i < n; i++) {
      slope[i] = b * slope[i] * perSpan[i];
    }
  }

  @Override
  public void rise(double[] paddedTemperature, double[] geopotential) {
    hydrostatics.rise(levels, k, paddedTemperature, geopotential);
  }

  @Override
  public void findDescent(double[] wind, double[] flow) {
    omega.rise(wind, thickness, perSpan(), flow, n);
  }

  @Override
  public void addWork(double[] paddedTemperature, double[] work) {
    if (tilted(k)) {
      stencil.addAlongWind(hydrostatics.logPressure(), paddedTemperature, work);
    }
  }

  @Override
  public void meetGround(double[] here, double[] below, double[] lowest) {
    if (k == levels.count() - 1) {
      System.arraycopy(here, offset, lowest, 0, n);
    }
  }
}
