package org.msebudget.shim.publish;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.msebudget.avro.Seam;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.shim.publish.HaloWatch.Side;

/**
 * Detects stale halos. Along each line between patches, a patch adds a hash of every halo cell that
 * it reads and subtracts one of every cell of its own that a neighbour reads. The topology sums
 * over all patches, and gets 0 only if each halo holds its owner's values.
 */
final class Seams {
  private record Line(int boundary, boolean zonal, int index) {}

  private final ArrayLayout layout;
  private final Map<Line, Long> balances = new LinkedHashMap<>();

  Seams(ArrayLayout layout) {
    this.layout = layout;
  }

  void add(int boundary, String name, double[] values, Set<Side> read) {
    Grid grid = layout.grid();
    Tile owned = layout.owned();
    Cells cells = new Cells(boundary, name.hashCode(), values, read);
    boolean rowsWrap = grid.rectilinear().periodicY() && owned.rows() < grid.rows();
    if (owned.row() > 0 || rowsWrap) {
      cells.balance(true, owned.row(), owned.row() - 1, owned.row());
    }
    if (owned.endRow() < grid.rows() || rowsWrap) {
      cells.balance(true, owned.endRow() % grid.rows(), owned.endRow(), owned.endRow() - 1);
    }

    boolean wraps = grid.periodic() && owned.cols() < grid.cols();
    if (owned.col() > 0 || wraps) {
      cells.balance(false, owned.col(), owned.col() - 1, owned.col());
    }
    if (owned.endCol() < grid.cols() || wraps) {
      cells.balance(false, owned.endCol() % grid.cols(), owned.endCol(), owned.endCol() - 1);
    }
  }

  /** One array that is being checked. */
  private final class Cells {
    private final int boundary;
    private final long salt;
    private final double[] values;
    private final Set<Side> read;

    Cells(int boundary, long salt, double[] values, Set<Side> read) {
      this.boundary = boundary;
      this.salt = salt;
      this.values = values;
      this.read = read;
    }

    /** Balances the line between the row or column {@code halo} and {@code own}. */
    void balance(boolean zonal, int index, int halo, int own) {
      Side before = zonal ? Side.ROW_BEFORE : Side.COLUMN_BEFORE;
      Side after = zonal ? Side.ROW_AFTER : Side.COLUMN_AFTER;
      Side mine = halo < own ? before : after;
      Side theirs = halo < own ? after : before;
      long balance =
          (read.contains(mine) ? hash(mine, zonal, halo) : 0)
              - (read.contains(theirs) ? hash(theirs, zonal, own) : 0);
      balances.merge(new Line(boundary, zonal, index), balance, Long::sum);
    }

    private long hash(Side reader, boolean zonal, int at) {
      Tile owned = layout.owned();
      int first = zonal ? owned.col() : owned.row();
      int count = zonal ? owned.cols() : owned.rows();
      int stride = zonal ? 1 : layout.rowStride();
      long sum = 0;
      for (int k = 0; k < values.length / layout.layerSize(); k++) {
        int from = zonal ? layout.index(k, at, first) : layout.index(k, first, at);
        long layer = mix(mix(salt + reader.name().hashCode()) + k);
        for (int n = 0; n < count; n++) {
          sum +=
              mix(
                  mix(layer + first + n)
                      ^ Double.doubleToLongBits(values[from + n * stride] + 0.0));
        }
      }
      return sum;
    }
  }

  /** The finalizer of SplitMix64. */
  private static long mix(long x) {
    x = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
    x = (x ^ (x >>> 27)) * 0x94d049bb133111ebL;
    return x ^ (x >>> 31);
  }

  List<Seam> records() {
    List<Seam> seams = new ArrayList<>();
    balances.forEach(
        (line, sum) -> seams.add(new Seam(line.boundary(), line.zonal(), line.index(), sum)));
    return seams;
  }

  void clear() {
    balances.clear();
  }
}
