package org.msebudget.core.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.column.ColumnIndex.Selection;
import org.msebudget.core.mesh.Neighbourhood;

/** Any columns of any grid. In a padded layer their ring of neighbours follows them. */
final class ListBlock implements Block {
  /** Neighbours are summed this many at a time. */
  static final int SLOTS_AT_ONCE = 4;

  /**
   * For each column's first neighbour, its second and so on, the position in a padded layer. A
   * column with fewer neighbours than there are slots has itself in the others.
   */
  final int[][] slots;

  private final Neighbourhood neighbourhood;
  private final int[] columns;
  private final int firstResult;
  private final int paddedSize;
  private final Selection own;
  private final Selection ring;
  private @Nullable PlaneWeights weights;

  private ListBlock(Neighbourhood neighbourhood, ColumnIndex held, int[] columns, int firstResult) {
    this.neighbourhood = neighbourhood;
    this.columns = columns;
    this.firstResult = firstResult;
    int[] outside = neighbourhood.ring(columns);
    paddedSize = columns.length + outside.length;
    own = held.select(columns);
    ring = held.select(outside);
    int most = Arrays.stream(columns).map(c -> neighbourhood.around(c).length).max().orElse(0);
    slots = new int[(most + SLOTS_AT_ONCE - 1) / SLOTS_AT_ONCE * SLOTS_AT_ONCE][columns.length];
    for (int i = 0; i < columns.length; i++) {
      int[] around = neighbourhood.around(columns[i]);
      for (int s = 0; s < slots.length; s++) {
        int inside = s < around.length ? Arrays.binarySearch(columns, around[s]) : i;
        slots[s][i] =
            inside >= 0 ? inside : columns.length + Arrays.binarySearch(outside, around[s]);
      }
    }
  }

  /** Cuts columns, which are in the order of their numbers, into blocks of at most {@code most}. */
  static List<Block> split(Neighbourhood neighbourhood, ColumnIndex held, int[] columns, int most) {
    List<Block> blocks = new ArrayList<>();
    long count = ((long) columns.length + most - 1) / most;
    for (long n = 0; n < count; n++) {
      int from = (int) (columns.length * n / count);
      int to = (int) (columns.length * (n + 1) / count);
      blocks.add(new ListBlock(neighbourhood, held, Arrays.copyOfRange(columns, from, to), from));
    }
    return blocks;
  }

  /** On a mesh, the weights of the slots. */
  PlaneWeights weights() {
    if (weights == null) {
      weights = new PlaneWeights(neighbourhood, columns, slots.length);
    }
    return weights;
  }

  @Override
  public int size() {
    return columns.length;
  }

  @Override
  public int paddedSize() {
    return paddedSize;
  }

  @Override
  public int offset() {
    return 0;
  }

  @Override
  public int column(int position) {
    return columns[position];
  }

  @Override
  public void load(double[][] field, int layer, double[] target) {
    own.copy(field, layer, target, 0);
  }

  @Override
  public void loadPadded(double[][] field, int layer, double[] target) {
    own.copy(field, layer, target, 0);
    ring.copy(field, layer, target, columns.length);
  }

  @Override
  public double[] loadSides(
      double[] padded, double[] east, double[] west, double[] next, double[] spare) {
    gather(padded, slots[0], east);
    gather(padded, slots[1], west);
    gather(padded, slots[2], next);
    gather(padded, slots[3], spare);
    return spare;
  }

  private static void gather(double[] padded, int[] positions, double[] target) {
    for (int i = 0; i < positions.length; i++) {
      target[i] = padded[positions[i]];
    }
  }

  @Override
  public void store(double[] values, double factor, double[] target) {
    for (int i = 0; i < columns.length; i++) {
      target[firstResult + i] = factor * values[i];
    }
  }
}
