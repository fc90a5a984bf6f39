package org.msebudget.core.column;

/** Finds the flow through each interface from omega at the layers, from the ground up. */
final class OmegaFlow {
  /** The share of the layer below. */
  private final double[] below;

  OmegaFlow(int capacity) {
    below = new double[capacity];
  }

  /** {@code perSpan} is 1 / (the pressure from the layer above to the one below). */
  void rise(double[] omega, double[] thickness, double[] perSpan, double[] flow, int n) {
    Loops.scale(omega, thickness, perSpan, n);
    System.arraycopy(below, 0, flow, 0, n);
    Loops.add(omega, flow, n);
    System.arraycopy(omega, 0, below, 0, n);
  }
}
