package org.msebudget.core.column;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds columns by their numbers in several parts, each of which has its own arrays and its own
 * order of columns. A column that several parts hold is found in the first.
 */
public final class ColumnIndex {
  private final int[] columns;
  private final int[] parts;
  private final int[] positions;
  private final int[] sizes;

  /** Takes the numbers of each part's columns. */
  public ColumnIndex(List<int[]> numbers) {
    sizes = numbers.stream().mapToInt(part -> part.length).toArray();
    columns = numbers.stream().flatMapToInt(Arrays::stream).sorted().distinct().toArray();
    parts = new int[columns.length];
    positions = new int[columns.length];
    for (int part = sizes.length - 1; part >= 0; part--) {
      for (int position = 0; position < sizes[part]; position++) {
        int rank = rank(numbers.get(part)[position]);
        parts[rank] = part;
        positions[rank] = position;
      }
    }
  }

  /** All columns, in the order of their numbers. */
  public IntStream columns() {
    return Arrays.stream(columns);
  }

  public boolean holds(int column) {
    return rank(column) >= 0;
  }

  private int rank(int column) {
    return Arrays.binarySearch(columns, column);
  }

  /** A way to read these columns, which must all be held. */
  public Selection select(int[] wanted) {
    IntStream.Builder runs = IntStream.builder();
    for (int n = 0, length; n < wanted.length; n += length) {
      int first = rank(wanted[n]);
      for (length = 1; n + length < wanted.length; length++) {
        int rank = rank(wanted[n + length]);
        if (parts[rank] != parts[first] || positions[rank] != positions[first] + length) {
          break;
        }
      }
      runs.add(parts[first]).add(sizes[parts[first]]).add(positions[first]).add(length);
    }
    return new Selection(runs.build().toArray(), wanted.length);
  }

  /** Some columns in some order, as runs that lie side by side in one part. */
  public static final class Selection {
    /** Shorter runs are quicker to copy one value at a time. */
    private static final int LONG_RUN = 6;

    private static final int FEW_RUNS = 16;

    /** For each run: the part, its number of columns, the first position and the length. */
    private final int[] runs;

    private final int size;

    private Selection(int[] runs, int size) {
      this.runs = runs;
      this.size = size;
    }

    /** Copies one layer of a field, which has an array for each part, to {@code target[to]} on. */
    void copy(double[][] field, int layer, double[] target, int to) {
      if (runs.length > 4 * FEW_RUNS) {
        target[to] = touch(field, layer);
      }
      for (int r = 0; r < runs.length; r += 4) {
        double[] source = field[runs[r]];
        int from = layer * runs[r + 1] + runs[r + 2];
        int length = runs[r + 3];
        if (length >= LONG_RUN) {
          System.arraycopy(source, from, target, to, length);
        } else {
          target[to] = source[from];
          for (int n = 1; n < length; n++) {
            target[to + n] = source[from + n];
          }
        }
        to += length;
      }
    }

    /** Has memory fetch all short runs at once. Copied one by one, each would wait for it alone. */
    private double touch(double[][] field, int layer) {
      double unused = 0;
      for (int r = 0; r < runs.length; r += 4) {
        double[] source = field[runs[r]];
        int from = layer * runs[r + 1] + runs[r + 2];
        int length = runs[r + 3];
        unused += source[from] + source[from + length / 2] + source[from + length - 1];
      }
      return unused;
    }

    /** A new array with every layer of the columns. */
    public double[] gather(double[][] field) {
      int layers = size == 0 ? 0 : field[runs[0]].length / runs[1];
      double[] gathered = new double[layers * size];
      for (int k = 0; k < layers; k++) {
        copy(field, k, gathered, k * size);
      }
      return gathered;
    }
  }
}
