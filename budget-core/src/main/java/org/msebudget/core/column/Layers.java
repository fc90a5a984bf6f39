package org.msebudget.core.column;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** The mass, pressure and geopotential of a block's layers, visited from the ground up. */
sealed interface Layers permits HybridLayers, ThicknessLayers, AnelasticLayers {
  /** Prepares for blocks whose padded layers have up to {@code capacity} values. */
  static Layers of(RunSpec spec, Stencil stencil, int capacity) {
    return switch (spec.levels().vertical()) {
      case PRESSURE ->
          spec.weighsByThickness()
              ? new ThicknessLayers(spec, stencil, capacity)
              : new HybridLayers(spec, stencil, capacity);
      case ANELASTIC -> new AnelasticLayers(spec, capacity);
      case HEIGHT -> new HeightLayers(spec, stencil, capacity);
    };
  }

  /** Starts at the ground, once the stencil has started on the block. */
  void start(Block block, double[] paddedAltitude, Map<Field, double[][]> state);

  /** Moves to layer {@code k}, which must be the lowest not yet visited. */
  void enter(int k);

  /** The layer's pressure thickness. */
  double[] thickness();

  /** A padded layer that is 0 in the cells under the ground, or null if this layer has none. */
  double @Nullable [] present();

  /** Whether the pressure varies along a layer. */
  boolean tilted(int k);

  /**
   * The flow across the layer's tilt: {@code v . grad p} times its thickness, over the pressure
   * from the layer above to the one below. The stencil must have the layer's winds.
   */
  void findSlope(double[] slope);

  /**
   * Takes the layer's vertical wind, which it may change, and finds the flow through its lower
   * interface, downward and in Pa s-1. That of the lowest layer means nothing.
   */
  void findDescent(double[] wind, double[] flow);

  /** Finds the layer's geopotential, padded like its temperature. */
  void rise(double[] paddedTemperature, double[] geopotential);

  /**
   * After {@link #rise}: adds the layer's pressure work beyond {@code v . grad phi}, times g / Rd.
   */
  void addWork(double[] paddedTemperature, double[] work);

  /**
   * Keeps the values of each column's lowest layer, and makes {@code below} equal to {@code here}
   * where either is under the ground, so that no difference is taken there. Those two are padded.
   */
  void meetGround(double[] here, double[] below, double[] lowest);
}
