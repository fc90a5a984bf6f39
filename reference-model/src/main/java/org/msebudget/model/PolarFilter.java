package org.msebudget.model;

/**
 * Slows short zonal waves near the poles, so that the time step need not shrink with the cells. It
 * is an exponential smoothing run once each way round the circle, which keeps a row's sum.
 */
final class PolarFilter {
  /**
   * Filtered rows behave as if their cells were no narrower than this fraction of the equator's.
   */
  static final double NARROWEST = 0.7;

  private final CGrid mesh;
  private final double[] memory;

  PolarFilter(CGrid mesh) {
    this.mesh = mesh;
    memory = new double[mesh.rows];
    for (int j = 0; j < mesh.rows; j++) {
      // A wave's response is 1 / (1 + 4 a sin^2); this a holds the fastest to the narrowest cell's.
      double ratio = mesh.dx[j] / mesh.dy / NARROWEST;
      double a = ratio > 0.5 ? (1 / ratio - 1) / 4 : 1 / (16 * ratio * ratio);
      memory[j] = a <= 0 ? 0 : (2 * a + 1 - Math.sqrt(4 * a + 1)) / (2 * a);
    }
  }

  void apply(double[] field) {
    for (int start = 0; start < field.length; start += mesh.cols) {
      double keep = memory[start / mesh.cols % mesh.rows];
      if (keep > 0) {
        smooth(field, start, 1, keep);
        smooth(field, start + mesh.cols - 1, -1, keep);
      }
    }
  }

  private void smooth(double[] field, int first, int direction, double keep) {
    double carried = 0;
    double left = 1;
    for (int n = 0, at = first; n < mesh.cols; n++, at += direction) {
      carried = keep * carried + (1 - keep) * field[at];
      left *= keep;
    }
    carried /= 1 - left;
    for (int n = 0, at = first; n < mesh.cols; n++, at += direction) {
      carried = keep * carried + (1 - keep) * field[at];
      field[at] = carried;
    }
  }
}
