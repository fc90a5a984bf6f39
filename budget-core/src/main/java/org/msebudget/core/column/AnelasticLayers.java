package org.msebudget.core.column;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Flat layers of fixed mass and height, on which pressure does no work. */
final class AnelasticLayers implements Layers {
  private final AnelasticLevels levels;
  private final double gravity;
  private final UpwardWind upward;
  private final double[] thickness;
  private int n;
  private int offset;
  private int paddedSize;
  private int k;

  AnelasticLayers(RunSpec spec, int capacity) {
    levels = (AnelasticLevels) spec.levels();
    gravity = spec.constants().gravity();
    upward = new UpwardWind(spec, capacity);
    thickness = new double[capacity];
  }

  @Override
  public void start(Block block, double[] paddedAltitude, Map<Field, double[][]> state) {
    n = block.size();
    offset = block.offset();
    paddedSize = block.paddedSize();
  }

  @Override
  public void enter(int k) {
    this.k = k;
    Arrays.fill(thickness, 0, n, gravity * levels.mass(k));
  }

  @Override
  public double[] thickness() {
    return thickness;
  }

  @Override
  public double @Nullable [] present() {
    return null;
  }

  @Override
  public boolean tilted(int k) {
    return false;
  }

  @Override
  public void findSlope(double[] slope) {
    Arrays.fill(slope, 0, n, 0);
  }

  @Override
  public void findDescent(double[] wind, double[] flow) {
    upward.rise(wind, flow, n);
    if (k < levels.count() - 1) {
      Loops.linear(0, -gravity * levels.densityUnder(k), flow, flow, n);
    }
  }

  @Override
  public void rise(double[] paddedTemperature, double[] geopotential) {
    Arrays.fill(geopotential, 0, paddedSize, gravity * levels.height(k));
  }

  @Override
  public void addWork(double[] paddedTemperature, double[] work) {}

  @Override
  public void meetGround(double[] here, double[] below, double[] lowest) {
    if (k == levels.count() - 1) {
      System.arraycopy(here, offset, lowest, 0, n);
    }
  }
}
