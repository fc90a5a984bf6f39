package org.msebudget.shim;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.Tile;

/**
 * The columns that one publisher owns, and their fixed fields.
 *
 * <p>Every array runs along longitude first, then latitude, then layers from the top. On {@link
 * #wholeGrid} no array has a halo. On {@link #withHalo} the state and the surface altitude have one
 * more cell on each of the four sides, and fluxes, land fraction and regions have none. Halo cells
 * are read only beside the dynamical core (and where the methods are compared); corners, cells
 * beyond the grid's edge, and the east and west halo of a patch that has every longitude never are.
 * On {@link #columns} every array has the columns in the order of their numbers' list, one layer
 * after another, and nothing else. The same holds of {@link #wholeGrid} on a mesh.
 */
public final class Patch {
  final @Nullable Tile owned;
  final int @Nullable [] numbers;
  final double[] surfaceAltitude;
  final Map<String, double[]> regions = new LinkedHashMap<>();
  double @Nullable [] landFraction;

  private Patch(@Nullable Tile owned, int @Nullable [] numbers, double[] surfaceAltitude) {
    this.numbers = numbers;
    this.owned = owned;
    this.surfaceAltitude = surfaceAltitude.clone();
  }

  /** All columns of the grid, with their surface altitude in m. */
  public static Patch wholeGrid(double[] surfaceAltitude) {
    return new Patch(null, null, surfaceAltitude);
  }

  /** A rectangle of the grid, counted from 0, with its surface altitude in m. */
  public static Patch withHalo(
      int firstRow, int firstColumn, int rows, int columns, double[] surfaceAltitude) {
    return new Patch(new Tile(firstRow, firstColumn, rows, columns), null, surfaceAltitude);
  }

  /**
   * Any columns of any grid, in any order and with no halo, with their surface altitude in m. They
   * are numbered from 0, on a latitude-longitude grid along each row in turn. Every column must
   * belong to one patch; a later job may share them out in another way.
   */
  public static Patch columns(int[] numbers, double[] surfaceAltitude) {
    return new Patch(null, numbers.clone(), surfaceAltitude);
  }

  /** Sets the share of each cell that is land, 0 to 1, which gives means over land and ocean. */
  public Patch landFraction(double[] fraction) {
    landFraction = fraction.clone();
    return this;
  }

  /** Adds a region to give area means for, by each cell's share in it, 0 to 1. */
  public Patch region(String name, double[] fraction) {
    regions.put(name, fraction.clone());
    return this;
  }
}
