package org.msebudget.core.loops;

/**
 * The wind in one layer of some columns of a mesh.
 *
 * @param starts where each column's neighbours start among them, and then their end
 * @param neighbours each column's in turn, by their positions
 * @param weights the eastward and the northward weight of each of those
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record MeshFlow(double[] u, double[] v, int[] starts, int[] neighbours, double[] weights) {
  /** The most quantities that are advected at once. */
  public static final int QUANTITIES = 5;

  /** A column's quantities lie side by side, with room to fill the widest vector. */
  public static final int STRIDE = 8;
}
