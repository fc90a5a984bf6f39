package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Layers whose thickness is the field dp. One that has none is under the ground. */
sealed class ThicknessLayers implements Layers permits HeightLayers {
  private final RunSpec spec;
  private final Stencil stencil;
  private final Hydrostatics hydrostatics;

  // Padded.
  private final double[] dp;
  private final double[] lower;
  private final double[] middle;

  private final double[] thickness;
  private final double[] under;
  private final double[] over;
  private final double[] perSpan;
  private final Stencil.Differences ofMiddle;
  private final OmegaFlow omega;

  /** For each column, its lowest layer that is above the ground, or -1 until that is reached. */
  private final int[] lowestLayer;

  private double[][] field = {};
  private boolean anyBuried;
  private boolean atGround;
  private int k;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private Block block;

  ThicknessLayers(RunSpec spec, Stencil stencil, int capacity) {
    this.spec = spec;
    this.stencil = stencil;
    hydrostatics = new Hydrostatics(spec.constants(), capacity);
    dp = new double[capacity];
    lower = new double[capacity];
    middle = new double[capacity];
    thickness = new double[capacity];
    under = new double[capacity];
    over = new double[capacity];
    perSpan = new double[capacity];
    ofMiddle = new Stencil.Differences(capacity);
    omega = new OmegaFlow(capacity);
    lowestLayer = new int[capacity];
  }

  @Override
  public void start(Block block, double[] paddedAltitude, Map<Field, double[][]> state) {
    this.block = block;
    field = get(state, Field.DP);
    int size = block.paddedSize();
    // The interfaces come from dp alone, so that the rounding of ps cannot swallow a thin layer.
    Arrays.fill(lower, spec.levels().top());
    for (int layer = 0; layer < spec.levels().count(); layer++) {
      block.loadPadded(field, layer, dp);
      Loops.addThickness(dp, lower, size);
    }
    block.loadPadded(get(state, Field.PS), 0, dp);
    for (int i = 0; i < size; i++) {
      lower[i] = spec.addsUp(lower[i], dp[i]) ? lower[i] : Double.NaN;
    }
    hydrostatics.start(lower, paddedAltitude, size);
    Arrays.fill(thickness, 0);
    Arrays.fill(lowestLayer, -1);
    anyBuried = true;
  }

  @Override
  public void enter(int k) {
    this.k = k;
    int n = block.size();
    System.arraycopy(thickness, 0, under, 0, n);
    block.loadPadded(field, k, dp);
    System.arraycopy(dp, block.offset(), thickness, 0, n);
    Arrays.fill(over, 0);
    if (k > 0) {
      block.load(field, k - 1, over);
    }
    atGround = anyBuried;
    anyBuried = false;
    for (int i = 0; i < block.paddedSize(); i++) {
      anyBuried |= dp[i] == 0;
      middle[i] = lower[i] - dp[i] / 2;
      lower[i] -= dp[i];
    }
    atGround |= anyBuried;
    for (int i = 0; i < n; i++) {
      double span =
          (under[i] == 0 ? 0 : under[i] + thickness[i])
              + (over[i] == 0 ? 0 : over[i] + thickness[i]);
      perSpan[i] = span == 0 ? 0 : 2 / span;
      lowestLayer[i] = lowestLayer[i] < 0 && thickness[i] != 0 ? k : lowestLayer[i];
    }
  }

  @Override
  public double[] thickness() {
    return thickness;
  }

  @Override
  public double @Nullable [] present() {
    return anyBuried ? dp : null;
  }

  @Override
  public boolean tilted(int k) {
    return true;
  }

  @Override
  public void findSlope(double[] slope) {
    stencil.differences(middle, ofMiddle);
    stencil.alongWind(ofMiddle, slope);
    Loops.multiply(slope, perSpan, block.size());
  }

  @Override
  public void rise(double[] paddedTemperature, double[] geopotential) {
    hydrostatics.rise(dp, middle, paddedTemperature, geopotential);
  }

  @Override
  public void findDescent(double[] wind, double[] flow) {
    omega.rise(wind, thickness, perSpan, flow, block.size());
  }

  @Override
  public void addWork(double[] paddedTemperature, double[] work) {
    stencil.addAlongWind(hydrostatics.logPressure(), paddedTemperature, work);
  }

  @Override
  public void meetGround(double[] here, double[] below, double[] lowest) {
    for (int i = 0, at = block.offset(); atGround && i < block.size(); i++, at++) {
      if (lowestLayer[i] == k) {
        lowest[i] = here[at];
      }
      if (thickness[i] == 0 || under[i] == 0) {
        below[at] = here[at];
      }
    }
  }
}
