package org.msebudget.core.column;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.loops.FusedLoops;
import org.msebudget.core.loops.Sides;

/**
 * Advection on a plane's C grid: the mean, over a cell's two faces along each axis, of the face's
 * wind times the difference across it. Where only one face has a cell beyond it, that one counts.
 */
final class FaceStencil implements Stencil {
  /** Two faces of each cell: the east and the north one, or the west and the south one. */
  private static final class Faces {
    // The weight of each face over the distance across it.
    final double[] perX;
    final double[] perY;

    // The same times the face's wind and the cell's thickness.
    final double[] u;
    final double[] v;

    /** The cells on either side of the faces. */
    List<Sides> sides = List.of();

    Faces(int capacity) {
      perX = new double[capacity];
      perY = new double[capacity];
      u = new double[capacity];
      v = new double[capacity];
    }
  }

  private final Plane plane;
  private final Faces ahead;
  private final Faces behind;
  private final int[] numbers;
  private final double[] spare;
  private boolean anyAbsent;

  @SuppressWarnings("NullAway.Init") // Set by start.
  private Block block;

  FaceStencil(Plane plane, int capacity) {
    this.plane = plane;
    ahead = new Faces(capacity);
    behind = new Faces(capacity);
    numbers = new int[capacity];
    spare = new double[capacity];
  }

  @Override
  public void start(Block block) {
    this.block = block;
    int own = block.offset();
    List<Sides> around = block.sides();
    ahead.sides =
        around.stream()
            .map(s -> new Sides(s.from(), s.to(), s.east(), own, s.north(), own))
            .toList();
    behind.sides =
        around.stream()
            .map(s -> new Sides(s.from(), s.to(), own, s.west(), own, s.south()))
            .toList();
    block.numbers(numbers);
    measure(null);
  }

  private void measure(double @Nullable [] present) {
    anyAbsent = present != null;
    int cols = plane.whole().cols();
    for (Sides run : block.sides()) {
      for (int i = run.from(); i < run.to(); i++) {
        int column = numbers[i] == Block.NO_COLUMN ? 0 : numbers[i];
        int row = column / cols;
        int col = column % cols;
        double east = plane.perZonalSpan(col, false, has(present, run.east() + i));
        double west = plane.perZonalSpan(col, has(present, run.west() + i), false);
        double north = plane.perMeridionalSpan(row, false, has(present, run.north() + i));
        double south = plane.perMeridionalSpan(row, has(present, run.south() + i), false);
        ahead.perX[i] = west == 0 ? east : east / 2;
        behind.perX[i] = east == 0 ? west : west / 2;
        ahead.perY[i] = south == 0 ? north : north / 2;
        behind.perY[i] = north == 0 ? south : south / 2;
      }
    }
  }

  private static boolean has(double @Nullable [] present, int at) {
    return present == null || present[at] != 0;
  }

  @Override
  public void weigh(double[] u, double[] v, double[] thickness, double @Nullable [] present) {
    if (present != null || anyAbsent) {
      measure(present);
    }
    weigh(ahead, u, v, thickness);
    weigh(behind, u, v, thickness);
  }

  /**
   * A face's wind is held by the cell before it if that is its east or north face, and else by the
   * cell after it.
   */
  private void weigh(Faces faces, double[] u, double[] v, double[] thickness) {
    for (Sides run : faces.sides) {
      int from = run.from();
      int count = run.to() - from;
      System.arraycopy(
          u, from + (plane.winds().east() ? run.west() : run.east()), faces.u, from, count);
      System.arraycopy(
          v, from + (plane.winds().north() ? run.south() : run.north()), faces.v, from, count);
    }
    Loops.scale(faces.u, thickness, faces.perX, block.size());
    Loops.scale(faces.v, thickness, faces.perY, block.size());
  }

  @Override
  public void differences(double[] padded, Differences target) {
    Loops.differences(padded, ahead.sides, target.zonal, target.meridional);
    Loops.differences(padded, behind.sides, target.west, target.south);
  }

  @Override
  public void alongWind(Differences x, double[] target) {
    Loops.dot(ahead.u, x.zonal, ahead.v, x.meridional, target, block.size());
    Loops.dot(behind.u, x.west, behind.v, x.south, spare, block.size());
    Loops.add(spare, target, block.size());
  }

  @Override
  public void addAlongWind(double[] padded, double[] sum) {
    for (Faces faces : List.of(ahead, behind)) {
      for (Sides run : faces.sides) {
        FusedLoops.best().addAlongWind(faces.u, faces.v, padded, run, sum, run.from(), run.to());
      }
    }
  }

  @Override
  public void addAlongWind(double[] padded, double[] weight, double[] sum) {
    for (Faces faces : List.of(ahead, behind)) {
      for (Sides run : faces.sides) {
        FusedLoops.best()
            .addAlongWind(
                faces.u, faces.v, padded, run, weight, block.offset(), sum, run.from(), run.to());
      }
    }
  }
}
