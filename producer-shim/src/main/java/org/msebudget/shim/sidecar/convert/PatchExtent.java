package org.msebudget.shim.sidecar.convert;

import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;

/**
 * A patch's part of the rows or of the longitudes.
 *
 * @param first its first cell, from 0
 * @param total the cells of the whole grid
 * @param before the width of the host's halo toward lower indices
 * @param poleBefore whether the outer face of the grid's first cell lies on or beyond a pole
 */
record PatchExtent(
    String name,
    int first,
    int count,
    int total,
    int before,
    int after,
    boolean periodic,
    boolean poleBefore,
    boolean poleAfter) {

  /** Where along the axis the values of an array lie, seen from the cell with their index. */
  enum Offset {
    CENTRE,
    FACE_BEFORE,
    FACE_AFTER
  }

  /** How an array of this extent lies along the axis, if it can. */
  Optional<Span> span(int extent, Offset offset, boolean averaged) {
    return span(extent, offset).map(span -> averaged ? span : ownFaces(span, offset));
  }

  /** Takes each cell's own face as if it were its centre, and leaves out the one face more. */
  private Span ownFaces(Span span, Offset offset) {
    int skipped = span.bothFaces && offset == Offset.FACE_AFTER ? 1 : 0;
    return new Span(this, span.lead + skipped, span.extent, Offset.CENTRE, false);
  }

  private Optional<Span> span(int extent, Offset offset) {
    if (extent == count || extent == before + count + after) {
      return Optional.of(new Span(this, extent == count ? 0 : before, extent, offset, false));
    }
    if (offset != Offset.CENTRE && (extent == count + 1 || extent == before + count + after + 1)) {
      int lead = extent == count + 1 ? 0 : before;
      return Optional.of(new Span(this, lead, extent, Offset.FACE_BEFORE, true));
    }
    return Optional.empty();
  }

  /** The extents that an array may have, for messages. */
  String extents() {
    return count + (before + after == 0 ? "" : " or " + (before + count + after));
  }

  /**
   * An array along one axis. Its methods give, for each cell of the patch with {@code margin} more
   * on each side, the index in the array to read.
   *
   * @param lead the values that come before the patch's first
   * @param bothFaces whether it has one value more than it has cells
   */
  record Span(PatchExtent axis, int lead, int extent, Offset offset, boolean bothFaces) {
    /**
     * The face before each cell, or its centre. Without {@code halo} the margin repeats the rim.
     */
    int[] lower(String array, int margin, boolean halo) {
      return indices(array, margin, halo, offset == Offset.FACE_AFTER ? -1 : 0);
    }

    int[] upper(String array, int margin, boolean halo) {
      return indices(array, margin, halo, offset == Offset.FACE_BEFORE ? 1 : 0);
    }

    /** The value with each cell's own index, or the nearest that the array has. */
    int[] own(int margin) {
      return map(margin, cell -> Math.max(0, Math.min(extent - 1, index(cell))));
    }

    private int[] indices(String array, int margin, boolean halo, int shift) {
      int[] indices =
          map(margin, cell -> index((halo ? cell : within(cell, 0, axis.count - 1)) + shift));
      if (IntStream.of(indices).anyMatch(index -> index < 0 || index >= extent)) {
        throw new BadInputException(
            array
                + " needs a halo of "
                + (halo && offset != Offset.CENTRE
                    ? "2 in " + axis.name + ", since compare reads the neighbours' centred winds"
                    : "1 in " + axis.name)
                + "; give its width in the option halo, and pass the array with it");
      }
      return indices;
    }

    private int[] map(int margin, IntUnaryOperator index) {
      return IntStream.range(-margin, axis.count + margin).map(index).toArray();
    }

    /** Points beyond the grid's edge, or on a pole, give way to the nearest one inside. */
    private int index(int point) {
      if (axis.periodic) {
        return lead + (axis.count == axis.total ? Math.floorMod(point, axis.total) : point);
      }
      int least = axis.poleBefore && offset == Offset.FACE_BEFORE ? 1 : 0;
      int most = axis.total - 1;
      if (axis.poleAfter ? offset == Offset.FACE_AFTER : bothFaces) {
        most += bothFaces ? 1 : -1;
      }
      return lead + within(axis.first + point, least, most) - axis.first;
    }

    private static int within(int value, int least, int most) {
      return Math.max(least, Math.min(most, value));
    }
  }
}
