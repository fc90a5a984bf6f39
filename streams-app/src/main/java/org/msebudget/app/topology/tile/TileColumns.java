package org.msebudget.app.topology.tile;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.schemas.Packed;

/**
 * The columns that a tile reads. Each has a position: the tile's own come first, in their order in
 * its fields, and then the ring of their neighbours.
 */
public final class TileColumns {
  public final Neighbourhood neighbourhood;
  private final int[] own;
  private final int[] ring;

  /** For each of its own columns, the positions that its gradient reads. */
  private final int[][] stencils;

  TileColumns(Neighbourhood neighbourhood, int[] own, boolean gradients) {
    this.neighbourhood = neighbourhood;
    this.own = own;
    ring = gradients ? neighbourhood.ring(own) : new int[0];
    stencils = new int[gradients ? own.length : 0][];
    Arrays.setAll(
        stencils,
        i ->
            IntStream.concat(
                    IntStream.of(i),
                    Arrays.stream(neighbourhood.around(own[i])).map(this::position))
                .toArray());
  }

  public int ownCount() {
    return own.length;
  }

  public int count() {
    return own.length + ring.length;
  }

  public int number(int position) {
    return position < own.length ? own[position] : ring[position - own.length];
  }

  public int position(int number) {
    int at = Arrays.binarySearch(own, number);
    if (at >= 0) {
      return at;
    }
    at = Arrays.binarySearch(ring, number);
    if (at < 0) {
      throw new BadInputException("column " + number + " is neither in the tile nor beside it");
    }
    return own.length + at;
  }

  /** The positions of a record's columns, which it checks. */
  public int[] positions(ByteBuffer numbers) {
    int[] positions = Packed.numbers(numbers);
    for (int n = 0; n < positions.length; n++) {
      positions[n] = position(positions[n]);
    }
    return positions;
  }

  /** The positions that the gradient of one of its own columns reads. */
  public IntStream stencil(int position) {
    return Arrays.stream(stencils[position]);
  }

  /** The first position that a column's gradient reads and that is not in the set, or -1. */
  public int firstLacking(int position, BitSet profiled) {
    for (int read : stencils[position]) {
      if (!profiled.get(read)) {
        return read;
      }
    }
    return -1;
  }

  public String describe(int position) {
    return neighbourhood.describe(number(position));
  }
}
