package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Map;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/**
 * Compressible layers at fixed heights. Their thickness is {@code g rho dz}, and their pressure is
 * not hydrostatic: it is {@code rho Rm T}, and does work on the vertical wind too.
 */
final class HeightLayers extends ThicknessLayers {
  private final Stencil stencil;
  private final double gravity;
  private final double rd;
  private final int lowest;
  private final UpwardWind upward;
  private final Stencil.Differences ofHeight;

  // Padded. The pressure is over Rd.
  private final TwoLayers z;
  private final TwoLayers rho;
  private final TwoLayers pressure;
  private final double[] volume;

  /** The upward wind that would follow the layer, {@code v . grad z}. */
  private final TwoLayers following;

  /** The upward wind at the layer's lower interface. */
  private final double[] w;

  private Map<Field, double[][]> state = Map.of();
  private int k;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private Block block;

  HeightLayers(RunSpec spec, Stencil stencil, int capacity) {
    super(spec, stencil, capacity);
    this.stencil = stencil;
    gravity = spec.constants().gravity();
    rd = spec.constants().rd();
    lowest = spec.levels().count() - 1;
    upward = new UpwardWind(spec, capacity);
    ofHeight = new Stencil.Differences(capacity);
    z = new TwoLayers(capacity);
    rho = new TwoLayers(capacity);
    pressure = new TwoLayers(capacity);
    following = new TwoLayers(capacity);
    volume = new double[capacity];
    w = new double[capacity];
  }

  @Override
  public void start(Block block, double[] paddedAltitude, Map<Field, double[][]> state) {
    super.start(block, paddedAltitude, state);
    this.block = block;
    this.state = state;
  }

  @Override
  public void enter(int k) {
    super.enter(k);
    this.k = k;
    z.rise();
    rho.rise();
    block.loadPadded(get(state, Field.Z), k, z.here);
    block.loadPadded(get(state, Field.RHO), k, rho.here);
  }

  @Override
  public void findDescent(double[] wind, double[] flow) {
    upward.rise(wind, w, block.size());
    for (int i = 0, at = block.offset(), n = block.size(); i < n; i++, at++) {
      flow[i] = -gravity * (rho.here[at] + rho.below[at]) / 2 * w[i];
    }
  }

  @Override
  public void rise(double[] paddedTemperature, double[] geopotential) {
    Loops.linear(0, gravity, z.here, geopotential, block.paddedSize());
  }

  @Override
  public void addWork(double[] paddedTemperature, double[] work) {
    pressure.rise();
    double[] p = pressure.here;
    double[] density = rho.here;
    for (int i = 0, n = block.paddedSize(); i < n; i++) {
      p[i] = density[i] * paddedTemperature[i];
      volume[i] = 1 / density[i];
    }
    stencil.addAlongWind(p, volume, work);

    following.rise();
    stencil.differences(z.here, ofHeight);
    stencil.alongWind(ofHeight, following.here);
    Loops.divide(following.here, thickness(), block.size());
    if (k < lowest) {
      addAcross(paddedTemperature, work);
    }
  }

  /** {@code rho (w - v . grad z) (Rm T d ln p + g dz)}, from the layer below to this one. */
  private void addAcross(double[] temperature, double[] work) {
    double scale = gravity / rd;
    for (int i = 0, at = block.offset(), n = block.size(); i < n; i++, at++) {
      double density = (rho.here[at] + rho.below[at]) / 2;
      double across = w[i] - (following.here[i] + following.below[i]) / 2;
      double mean = (temperature[at] + pressure.below[at] / rho.below[at]) / 2;
      double imbalance =
          rd * mean * Math.log(pressure.here[at] / pressure.below[at])
              + gravity * (z.here[at] - z.below[at]);
      work[i] += scale * density * across * imbalance;
    }
  }
}
