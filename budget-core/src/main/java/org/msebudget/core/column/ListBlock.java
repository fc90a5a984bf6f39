package org.msebudget.core.column;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.column.ColumnIndex.Selection;
import org.msebudget.core.loops.Sides;
import org.msebudget.core.mesh.Neighbourhood;

/** Any columns of any grid. In a padded layer their ring of neighbours follows them. */
final class ListBlock implements Block {
  /** Each column's neighbours in turn, by their positions in a padded layer. */
  final int[] neighbours;

  /** Where each column's neighbours start among those, and then their end. */
  final int[] starts;

  private final Neighbourhood neighbourhood;
  private final int[] columns;
  private final int firstResult;
  private final int paddedSize;
  private final Selection own;
  private final Selection ring;
  private final List<Sides> sides = new ArrayList<>();
  private @Nullable PlaneWeights weights;

  private ListBlock(Neighbourhood neighbourhood, ColumnIndex held, int[] columns, int firstResult) {
    this.neighbourhood = neighbourhood;
    this.columns = columns;
    this.firstResult = firstResult;
    int[] outside = neighbourhood.ring(columns);
    paddedSize = columns.length + outside.length;
    own = held.select(columns);
    ring = held.select(outside);
    starts = new int[columns.length + 1];
    IntStream.Builder positions = IntStream.builder();
    for (int i = 0; i < columns.length; i++) {
      int[] around = neighbourhood.around(columns[i]);
      starts[i + 1] = starts[i] + around.length;
      for (int other : around) {
        int inside = Arrays.binarySearch(columns, other);
        positions.add(inside >= 0 ? inside : columns.length + Arrays.binarySearch(outside, other));
      }
    }
    neighbours = positions.build().toArray();
  }

  /** Cuts columns, which are in the order of their numbers, into blocks of at most {@code most}. */
  static List<ListBlock> split(
      Neighbourhood neighbourhood, ColumnIndex held, int[] columns, int most) {
    List<ListBlock> blocks = new ArrayList<>();
    long count = ((long) columns.length + most - 1) / most;
    for (long n = 0; n < count; n++) {
      int from = (int) (columns.length * n / count);
      int to = (int) (columns.length * (n + 1) / count);
      blocks.add(new ListBlock(neighbourhood, held, Arrays.copyOfRange(columns, from, to), from));
    }
    return blocks;
  }

  /** On a mesh, the weights of the neighbours. */
  PlaneWeights weights() {
    if (weights == null) {
      weights = new PlaneWeights(neighbourhood, columns, starts);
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
  public void numbers(int[] target) {
    System.arraycopy(columns, 0, target, 0, columns.length);
  }

  int firstColumn() {
    return columns[0];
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
  public List<Sides> sides() {
    if (sides.isEmpty()) {
      for (int from = 0, to = 1; from < columns.length; to++) {
        if (to == columns.length || !follows(to)) {
          int at = starts[from];
          sides.add(
              new Sides(
                  from,
                  to,
                  neighbours[at] - from,
                  neighbours[at + 1] - from,
                  neighbours[at + 2] - from,
                  neighbours[at + 3] - from));
          from = to;
        }
      }
    }
    return sides;
  }

  /** Whether each neighbour of a column lies just after that of the column before it. */
  private boolean follows(int position) {
    return IntStream.range(starts[position], starts[position + 1])
        .allMatch(at -> neighbours[at] == neighbours[at - 4] + 1);
  }

  @Override
  public void store(double[] values, double factor, double[] target) {
    for (int i = 0; i < columns.length; i++) {
      target[firstResult + i] = factor * values[i];
    }
  }
}
