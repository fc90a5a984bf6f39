package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.loops.FusedLoops;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.RunSpec;

/**
 * The integrals with a derivative in them, for one block of columns, in one pass from the ground
 * up.
 *
 * <p>A sum of {@code w[k] (x[k+1] - x[k-1])} over layers is taken as one of {@code (w[k] + w[k+1])
 * (x[k+1] - x[k])} over interfaces, which is the same, one-sided ends included, and needs only the
 * layer below.
 */
final class GradientKernel {

  /** The running sums of one component of moist static energy. */
  private static final class ComponentSums {
    final Component component;

    /** Padded. */
    final TwoLayers value;

    final double[] lowest;
    final double[] alongLayer;
    final double[] acrossSlope;
    final double[] acrossWind;

    ComponentSums(Component component, int capacity) {
      this.component = component;
      lowest = new double[capacity];
      value = new TwoLayers(capacity);
      alongLayer = new double[capacity];
      acrossSlope = new double[capacity];
      acrossWind = new double[capacity];
    }
  }

  private final RunSpec spec;
  private final Levels levels;
  private final @Nullable Field verticalWind;
  private final boolean windsOnFaces;
  private final boolean computesWork;
  private final Layers layers;
  private final Stencil stencil;
  private final Map<Component, Double> virtualFactors;
  private final ComponentSums geopotential;

  /** The components that come from the state's fields. The first is the temperature. */
  private final List<ComponentSums> ofFields;

  private final List<ComponentSums> components;
  private final TwoLayers slope;

  /** The flow through the layer's lower interface. */
  private final double[] descent;

  private final double[] virtual;
  private final double[] padded;

  private final double[] u;
  private final double[] v;
  private final double[] work;
  private Map<Field, double[][]> state = Map.of();
  private int n;

  @SuppressWarnings("NullAway.Init") // Set by reduce.
  private Block block;

  /** Prepares for blocks of up to {@code capacity} cells, their ring of neighbours included. */
  GradientKernel(RunSpec spec, int capacity) {
    this.spec = spec;
    levels = spec.levels();
    verticalWind = spec.verticalWind().orElse(null);
    windsOnFaces = spec.windsOnFaces();
    computesWork = spec.computesPressureWork();
    stencil = Stencil.of(spec, capacity);
    layers = Layers.of(spec, stencil, capacity);
    virtualFactors = spec.virtualFactors();
    geopotential = new ComponentSums(Component.GEOPOTENTIAL, capacity);
    ofFields =
        Integrals.advected(spec).stream()
            .filter(component -> component != Component.GEOPOTENTIAL)
            .map(component -> new ComponentSums(component, capacity))
            .toList();
    components = Stream.concat(Stream.of(geopotential), ofFields.stream()).toList();
    slope = new TwoLayers(capacity);
    descent = new double[capacity];
    virtual = new double[capacity];
    padded = new double[capacity];

    u = new double[capacity];
    v = new double[capacity];
    work = new double[capacity];
  }

  /** Fills the block's part of {@code out}. The altitude {@code zs} is laid out like the state. */
  void reduce(Block block, double[][] zs, Map<Field, double[][]> state, Map<String, double[]> out) {
    start(block, zs, state);
    for (int k = levels.count() - 1; k >= 0; k--) {
      rise(k);
    }
    finish(out);
  }

  /** Adds a layer, which must be the lowest not yet added since {@link #start}. */
  void rise(int k) {
    layers.enter(k);
    loadWinds(k);
    for (ComponentSums x : ofFields) {
      load(x, k);
      advect(x, k);
    }
    double[] weighing = virtualTemperature(k);
    geopotential.value.rise();
    layers.rise(weighing, geopotential.value.here);
    advect(geopotential, k);
    if (computesWork) {
      layers.addWork(weighing, work);
    }
    stencil.leave();
  }

  void start(Block block, double[][] zs, Map<Field, double[][]> state) {
    this.block = block;
    this.state = state;
    n = block.size();
    stencil.start(block);
    block.loadPadded(zs, 0, padded);
    layers.start(block, padded, state);
    Arrays.fill(work, 0);
    for (ComponentSums x : components) {
      Arrays.fill(x.alongLayer, 0);
      Arrays.fill(x.acrossSlope, 0);
      Arrays.fill(x.acrossWind, 0);
    }
  }

  /** What a model holds under the ground means nothing, and may be NaN. */
  private void loadPadded(Field field, int k, double[] target) {
    block.loadPadded(get(state, field), k, target);
    double[] present = layers.present();
    if (present != null) {
      Loops.clearAbsent(target, present, block.paddedSize());
    }
  }

  private void load(Field field, int k, double[] target) {
    block.load(get(state, field), k, target);
    if (layers.present() != null) {
      Loops.clearAbsent(target, layers.thickness(), n);
    }
  }

  /**
   * The padded layer that weighs the air; it is the temperature unless water changes its density.
   */
  private double[] virtualTemperature(int k) {
    if (virtualFactors.isEmpty()) {
      return temperature();
    }
    Arrays.fill(virtual, 0, block.paddedSize(), 1);
    virtualFactors.forEach(
        (phase, factor) -> {
          loadPadded(phase.factors().get(0), k, padded);
          Loops.addScaled(factor, padded, virtual, block.paddedSize());
        });
    Loops.multiply(virtual, temperature(), block.paddedSize());
    return virtual;
  }

  private double[] temperature() {
    return ofFields.get(0).value.here;
  }

  /** Moves a component to a layer. The temperature must be there before the others. */
  private void load(ComponentSums x, int k) {
    List<Field> factors = x.component.factors();
    x.value.rise();
    loadPadded(factors.get(0), k, x.value.here);
    if (factors.size() > 1) {
      Loops.multiply(x.value.here, temperature(), block.paddedSize());
    }
  }

  /**
   * Weights the winds by mass and metric, and finds the flow across the tilt of the layer. That is
   * added to the flow of the layer below, which then holds the weight of the interface between
   * them.
   */
  private void loadWinds(int k) {
    if (windsOnFaces) {
      loadPadded(Field.U, k, u);
      loadPadded(Field.V, k, v);
    } else {
      load(Field.U, k, u);
      load(Field.V, k, v);
    }
    stencil.weigh(u, v, layers.thickness(), layers.present());
    if (isCrossed(k)) {
      slope.rise();
      layers.findSlope(slope.here);
      Loops.add(slope.here, slope.below, n);
    }
    if (verticalWind != null) {
      Arrays.fill(padded, 0, n, 0);
      load(verticalWind, k, padded);
      layers.findDescent(padded, descent);
    }
  }

  /** Whether a flow across a tilt enters or leaves the layer, or it may be a column's lowest. */
  private boolean isCrossed(int k) {
    return k == levels.count() - 1
        || layers.tilted(k + 1)
        || layers.tilted(k)
        || (k > 0 && layers.tilted(k - 1));
  }

  private void advect(ComponentSums x, int k) {
    double[] here = x.value.here;
    double[] below = x.value.below;
    stencil.addAlongWind(here, x.alongLayer);
    layers.meetGround(here, below, x.lowest);
    if (k < levels.count() - 1) {
      if (layers.tilted(k) || layers.tilted(k + 1)) {
        FusedLoops.best().addAcross(slope.below, below, here, block.offset(), x.acrossSlope, 0, n);
      }
      if (verticalWind != null) {
        FusedLoops.best().addAcross(descent, below, here, block.offset(), x.acrossWind, 0, n);
      }
    }
  }

  void finish(Map<String, double[]> out) {
    double perGravity = 1 / spec.constants().gravity();
    if (computesWork) {
      double[] alongPhi = geopotential.alongLayer;
      for (int i = 0; i < n; i++) {
        work[i] = alongPhi[i] + spec.constants().rd() * work[i];
      }
      block.store(work, perGravity, get(out, Integrals.PRESSURE_WORK));
    }

    for (ComponentSums x : components) {
      for (int i = 0; i < n; i++) {
        x.alongLayer[i] -= x.acrossSlope[i];
      }
      block.store(
          x.alongLayer, -perGravity, get(out, Operator.HORIZONTAL_ADVECTION.of(x.component)));
      block.store(x.lowest, 1, get(out, Operator.LOWEST_LAYER.of(x.component)));
      if (verticalWind != null) {
        block.store(
            x.acrossWind, -perGravity, get(out, Operator.VERTICAL_ADVECTION.of(x.component)));
      }
    }
  }
}
