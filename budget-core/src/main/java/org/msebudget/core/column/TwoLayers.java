package org.msebudget.core.column;

/** One quantity in this layer and the one below. */
final class TwoLayers {
  double[] here;
  double[] below;

  TwoLayers(int capacity) {
    here = new double[capacity];
    below = new double[capacity];
  }

  /** Makes this layer the one below. The caller then fills {@code here}. */
  void rise() {
    double[] spare = below;
    below = here;
    here = spare;
  }
}
