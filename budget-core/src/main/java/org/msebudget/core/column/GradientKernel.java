package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.RunSpec;

/**
 * The integrals with a derivative in them, for one block of columns, in one pass from the ground
 * up.
 *
 * <p>Rows are laid end to end with their east and west neighbours, so that every loop is long. A
 * sum of {@code w[k] (x[k+1] - x[k-1])} over layers is taken as one of {@code (w[k] + w[k+1])
 * (x[k+1] - x[k])} over interfaces, which is the same, one-sided ends included, and needs only the
 * layer below.
 */
final class GradientKernel {
  /** One quantity in this layer and the one below. */
  private static final class TwoLayers {
    double[] here;
    double[] below;

    TwoLayers(int capacity) {
      here = new double[capacity];
      below = new double[capacity];
    }

    void rise() {
      double[] spare = below;
      below = here;
      here = spare;
    }
  }

  /** The running sums of one component of moist static energy. */
  private static final class ComponentSums {
    final Component component;
    final TwoLayers value;
    final double[] content;
    final double[] alongLayer;
    final double[] acrossSlope;
    final double[] acrossOmega;

    ComponentSums(Component component, int capacity) {
      this.component = component;
      content = new double[capacity];
      value = new TwoLayers(capacity);
      alongLayer = new double[capacity];
      acrossSlope = new double[capacity];
      acrossOmega = new double[capacity];
    }
  }

  private final RunSpec spec;
  private final Levels levels;
  private final boolean hasOmega;
  private final Hydrostatics hydrostatics;
  private final Stencil stencil;
  private final double virtualFactor;
  private final ComponentSums geopotential;

  /** The components that come from the state's fields, and so have a mass integral too. */
  private final List<ComponentSums> ofFields;

  private final List<ComponentSums> components;
  private final TwoLayers slope;
  private final TwoLayers omega;
  private final double[] padded;
  private final double[] paddedTemperature;
  private final double[] virtualTemperature;
  private final double[] paddedPs;
  private final double[] ps;
  private final double[] zonalPs;
  private final double[] meridionalPs;
  private final double[] zonalMetric;
  private final double[] meridionalMetric;
  private final double[] thickness;
  private final double[] perSpan;
  private final double[] u;
  private final double[] v;
  private final double[] work;
  private int width;
  private int n;

  /** Prepares for blocks of up to {@code capacity} cells, their ring of neighbours included. */
  GradientKernel(RunSpec spec, int capacity) {
    this.spec = spec;
    levels = spec.levels();
    hasOmega = spec.fields().contains(Field.OMEGA);
    hydrostatics = new Hydrostatics(levels, spec.constants(), capacity);
    stencil = new Stencil(capacity);
    virtualFactor = spec.energy().virtualFactor(spec.constants());
    geopotential = new ComponentSums(Component.GEOPOTENTIAL, capacity);
    ofFields =
        Integrals.advected(spec).stream()
            .filter(component -> component != Component.GEOPOTENTIAL)
            .map(component -> new ComponentSums(component, capacity))
            .toList();
    components = Stream.concat(Stream.of(geopotential), ofFields.stream()).toList();
    slope = new TwoLayers(capacity);
    omega = new TwoLayers(capacity);
    padded = new double[capacity];
    paddedTemperature = new double[capacity];
    virtualTemperature = new double[capacity];
    paddedPs = new double[capacity];
    ps = new double[capacity];
    zonalPs = new double[capacity];
    meridionalPs = new double[capacity];
    zonalMetric = new double[capacity];
    meridionalMetric = new double[capacity];
    thickness = new double[capacity];
    perSpan = new double[capacity];
    u = new double[capacity];
    v = new double[capacity];
    work = new double[capacity];
  }

  /** Fills the block's part of {@code out}; {@code zs} is laid out like the state. */
  void reduce(
      ArrayLayout layout,
      Tile block,
      double[] zs,
      Map<Field, double[]> state,
      Map<String, double[]> out) {
    start(layout, block, zs, get(state, Field.PS));
    for (int k = levels.count() - 1; k >= 0; k--) {
      loadWinds(layout, block, state, k);
      layout.copyPadded(get(state, Field.T), k, block, paddedTemperature, 0);
      double[] virtual = virtualTemperature(layout, block, state, k);
      hydrostatics.rise(k, virtual);
      advect(geopotential, hydrostatics.geopotential(), k);
      if (levels.middleB(k) != 0) {
        System.arraycopy(virtual, width, virtualTemperature, 0, n);
        stencil.load(hydrostatics.logPressure(), width, n);
        stencil.addAlongWind(u, v, virtualTemperature, work, n);
      }
      for (ComponentSums x : ofFields) {
        advect(x, load(x.component, layout, block, state, k), k);
        Loops.addByMass(x.value.here, levels.thicknessA(k), levels.thicknessB(k), ps, x.content, n);
      }
      if (k == levels.count() - 1) {
        for (ComponentSums x : components) {
          store(x.value.here, 1, layout, block, get(out, Operator.LOWEST_LAYER.of(x.component)));
        }
      }
    }
    finish(layout, block, out);
  }

  /** The padded layer that weighs the air; it is the temperature unless vapour lightens it. */
  private double[] virtualTemperature(
      ArrayLayout layout, Tile block, Map<Field, double[]> state, int k) {
    if (virtualFactor == 0) {
      return paddedTemperature;
    }
    layout.copyPadded(get(state, Field.QV), k, block, padded, 0);
    Loops.linear(1, virtualFactor, padded, padded, n + 2 * width);
    Loops.multiply(padded, paddedTemperature, n + 2 * width);
    return padded;
  }

  /** A component's padded layer. */
  private double[] load(
      Component component, ArrayLayout layout, Tile block, Map<Field, double[]> state, int k) {
    if (component == Component.TEMPERATURE) {
      return paddedTemperature;
    }
    layout.copyPadded(get(state, component.factors().get(0)), k, block, padded, 0);
    if (component.factors().contains(Field.T)) {
      Loops.multiply(padded, paddedTemperature, n + 2 * width);
    }
    return padded;
  }

  private void start(ArrayLayout layout, Tile block, double[] zs, double[] surfacePressure) {
    width = block.cols() + 2;
    n = block.rows() * width;
    layout.copyPadded(surfacePressure, 0, block, paddedPs, 0);
    ContentKernel.spoilImpossible(levels, paddedPs, n + 2 * width);
    layout.copyPadded(zs, 0, block, padded, 0);
    hydrostatics.start(paddedPs, padded, n + 2 * width);
    System.arraycopy(paddedPs, width, ps, 0, n);
    stencil.load(paddedPs, width, n);
    stencil.differences(zonalPs, meridionalPs, n);

    Grid grid = layout.grid();
    double radius = spec.constants().radius();
    Arrays.fill(zonalMetric, 0);
    Arrays.fill(meridionalMetric, 0);
    for (int j = 0; j < block.rows(); j++) {
      double zonal = grid.secant(block.row() + j) / radius;
      double meridional = grid.perMeridionalSpan(block.row() + j) / radius;
      for (int i = 0; i < block.cols(); i++) {
        zonalMetric[j * width + 1 + i] = zonal * grid.perZonalSpan(block.col() + i);
        meridionalMetric[j * width + 1 + i] = meridional;
      }
    }
    Arrays.fill(work, 0);
    for (ComponentSums x : components) {
      Arrays.fill(x.content, 0);
      Arrays.fill(x.alongLayer, 0);
      Arrays.fill(x.acrossSlope, 0);
      Arrays.fill(x.acrossOmega, 0);
    }
  }

  /** Weights the winds by mass and metric, and finds the flow across the tilt of the layer. */
  private void loadWinds(ArrayLayout layout, Tile block, Map<Field, double[]> state, int k) {
    Loops.linear(levels.thicknessA(k), levels.thicknessB(k), ps, thickness, n);
    layout.copy(get(state, Field.U), k, block, u, 1, width);
    layout.copy(get(state, Field.V), k, block, v, 1, width);
    Loops.scale(u, thickness, zonalMetric, n);
    Loops.scale(v, thickness, meridionalMetric, n);

    int under = Math.min(k + 1, levels.count() - 1);
    int over = Math.max(k - 1, 0);
    invertSpan(
        levels.middleA(under) - levels.middleA(over), levels.middleB(under) - levels.middleB(over));
    slope.rise();
    findSlope(levels.middleB(k), slope.here);
    if (hasOmega) {
      omega.rise();
      Arrays.fill(omega.here, 0, n, 0);
      layout.copy(get(state, Field.OMEGA), k, block, omega.here, 1, width);
      Loops.scale(omega.here, thickness, perSpan, n);
    }
  }

  private void invertSpan(double a, double b) {
    for (int i = 0; i < n; i++) {
      perSpan[i] = 1 / (a + b * ps[i]);
    }
  }

  private void findSlope(double b, double[] target) {
    for (int i = 0; i < n; i++) {
      target[i] = b * (u[i] * zonalPs[i] + v[i] * meridionalPs[i]) * perSpan[i];
    }
  }

  private void advect(ComponentSums x, double[] paddedLayer, int k) {
    stencil.load(paddedLayer, width, n);
    stencil.addAlongWind(u, v, x.alongLayer, n);
    x.value.rise();
    System.arraycopy(paddedLayer, width, x.value.here, 0, n);
    if (k < levels.count() - 1) {
      if (levels.middleB(k) != 0 || levels.middleB(k + 1) != 0) {
        Loops.addDifference(slope.here, slope.below, x.value.below, x.value.here, x.acrossSlope, n);
      }
      if (hasOmega) {
        Loops.addDifference(omega.here, omega.below, x.value.below, x.value.here, x.acrossOmega, n);
      }
    }
  }

  private void finish(ArrayLayout layout, Tile block, Map<String, double[]> out) {
    double perGravity = 1 / spec.constants().gravity();
    double[] alongPhi = geopotential.alongLayer;
    for (int i = 0; i < n; i++) {
      work[i] = alongPhi[i] + spec.constants().rd() * work[i];
    }
    store(work, perGravity, layout, block, get(out, Integrals.PRESSURE_WORK));
    for (ComponentSums x : ofFields) {
      store(x.content, perGravity, layout, block, get(out, x.component.label()));
    }
    for (ComponentSums x : components) {
      for (int i = 0; i < n; i++) {
        x.alongLayer[i] -= x.acrossSlope[i];
      }
      store(
          x.alongLayer,
          -perGravity,
          layout,
          block,
          get(out, Operator.HORIZONTAL_ADVECTION.of(x.component)));
      if (hasOmega) {
        store(
            x.acrossOmega,
            -perGravity,
            layout,
            block,
            get(out, Operator.VERTICAL_ADVECTION.of(x.component)));
      }
    }
  }

  private void store(
      double[] values, double factor, ArrayLayout layout, Tile block, double[] target) {
    for (int j = 0; j < block.rows(); j++) {
      int to = layout.owned().offset(block, j);
      for (int i = 0; i < block.cols(); i++) {
        target[to + i] = factor * values[j * width + 1 + i];
      }
    }
  }
}
