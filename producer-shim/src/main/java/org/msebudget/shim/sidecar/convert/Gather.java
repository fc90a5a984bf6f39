package org.msebudget.shim.sidecar.convert;

import java.util.Arrays;
import java.util.Set;
import org.msebudget.shim.publish.HaloWatch.Side;
import org.msebudget.shim.sidecar.convert.PatchExtent.Offset;
import org.msebudget.shim.sidecar.convert.PatchExtent.Span;
import org.msebudget.shim.sidecar.wire.HostArray;

/**
 * Brings a host's array to cell centres, longitude first and top first. Cells of the margin that
 * nobody reads, such as corners, repeat their neighbours, since the host may hold anything there.
 */
final class Gather {
  /** The distances in the host's array from one column, row and layer to the next. */
  record Strides(int column, int row, int layer, int layers, boolean bottomFirst) {
    int start(int layerFromTop) {
      return (bottomFirst ? layers - 1 - layerFromTop : layerFromTop) * layer;
    }
  }

  /** For each cell of an axis, the positions of the two values whose mean it is. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed out.
  private record Pairs(int[] lower, int[] upper) {
    static Pairs of(String name, Span span, int margin, boolean halo, int stride) {
      return new Pairs(
          times(span.lower(name, margin, halo), stride),
          times(span.upper(name, margin, halo), stride));
    }

    static Pairs own(Span span, int stride) {
      int[] own = times(span.own(1), stride);
      return new Pairs(own, own);
    }

    private static int[] times(int[] indices, int stride) {
      return Arrays.stream(indices).map(index -> index * stride).toArray();
    }
  }

  private final Span columnSpan;
  private final Span rowSpan;
  private final Strides strides;
  private final int margin;
  private final Pairs rows;
  private final Pairs ownedColumns;

  /** The columns of each row: they differ in the margin, and on a pole. */
  private final Pairs[] columns;

  Gather(String name, Span i, Span j, Strides strides, int margin, boolean halo, boolean poleCaps) {
    columnSpan = i;
    rowSpan = j;
    this.strides = strides;
    this.margin = margin;
    rows = Pairs.of(name, j, margin, halo, strides.row);
    ownedColumns = Pairs.of(name, i, margin, false, strides.column);
    Pairs withHalo = Pairs.of(name, i, margin, halo, strides.column);
    int[] firstLongitude = new int[withHalo.lower.length];
    Arrays.fill(firstLongitude, i.lead() * strides.column);
    columns = new Pairs[rows.lower.length];
    for (int n = 0; n < columns.length; n++) {
      int row = rows.lower[n] / strides.row - j.lead() + j.axis().first();
      if (poleCaps && (row == 0 || row == j.axis().total() - 1)) {
        columns[n] = new Pairs(firstLongitude, firstLongitude);
      } else {
        columns[n] = n < margin || n >= columns.length - margin ? ownedColumns : withHalo;
      }
    }
  }

  /** Fills and returns {@code cells}. */
  double[] into(double[] cells, HostArray array) {
    // Rows are taken in the host's order, which reads its memory from start to end.
    boolean levelFastest = strides.layer == 1;
    for (int n = 0; n < columns.length * strides.layers; n++) {
      int j = levelFastest ? n / strides.layers : n % columns.length;
      int k = levelFastest ? n % strides.layers : n / columns.length;
      fillRow(array, j, k, cells);
    }
    return cells;
  }

  private void fillRow(HostArray array, int j, int k, double[] cells) {
    Pairs across = columns[j];
    int width = across.lower.length;
    int to = (k * columns.length + j) * width;
    int lower = strides.start(k) + rows.lower[j];
    int upper = strides.start(k) + rows.upper[j];
    int last = width - 1;
    if (columnSpan.offset() != Offset.CENTRE || rowSpan.offset() != Offset.CENTRE) {
      for (int i = 0; i < width; i++) {
        cells[to + i] = (mean(array, lower, across, i) + mean(array, upper, across, i)) / 2;
      }
    } else if (across.lower[last - margin] - across.lower[margin] == last - 2 * margin) {
      // The owned cells are consecutive in the host's array.
      array.copy(lower + across.lower[margin], cells, to + margin, width - 2 * margin);
      cells[to] = array.get(lower + across.lower[0]);
      cells[to + last] = array.get(lower + across.lower[last]);
    } else {
      for (int i = 0; i < width; i++) {
        cells[to + i] = array.get(lower + across.lower[i]);
      }
    }
  }

  private static double mean(HostArray array, int row, Pairs columns, int i) {
    return (array.get(row + columns.lower[i]) + array.get(row + columns.upper[i])) / 2;
  }

  /**
   * Shows what a staggered array reads of its halo, and what the neighbours read of it, in the rim
   * of {@code scratch}. Rows are shown after the mean along longitude, which brings in the corner
   * that a B grid reads.
   */
  void showHalo(HostArray array, double[] scratch, HostLayout.RimWatch watch) {
    if (margin > 0 && columnSpan.offset() != Offset.CENTRE) {
      fillRim(array, Pairs.own(columnSpan, strides.column), scratch);
      boolean before = columnSpan.offset() == Offset.FACE_AFTER;
      watch.show(" across columns", Set.of(before ? Side.COLUMN_BEFORE : Side.COLUMN_AFTER));
    }
    if (margin > 0 && rowSpan.offset() != Offset.CENTRE) {
      fillRim(array, ownedColumns, scratch);
      boolean before = rowSpan.offset() == Offset.FACE_AFTER;
      watch.show(" across rows", Set.of(before ? Side.ROW_BEFORE : Side.ROW_AFTER));
    }
  }

  /** Fills the two outermost rows and columns on each side. */
  private void fillRim(HostArray array, Pairs across, double[] cells) {
    int[] down = Pairs.own(rowSpan, strides.row).lower;
    int width = across.lower.length;
    for (int k = 0; k < strides.layers; k++) {
      for (int j = 0; j < down.length; j++) {
        boolean inner = j > 1 && j < down.length - 2;
        for (int i = 0; i < width; i = inner && i == 1 ? Math.max(2, width - 2) : i + 1) {
          cells[(k * down.length + j) * width + i] =
              mean(array, strides.start(k) + down[j], across, i);
        }
      }
    }
  }
}
