package org.msebudget.core.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.msebudget.core.grid.Grid;

/**
 * The part of the sphere that is nearer to one centre than to any other, which gives a column its
 * corners and neighbours where the mesh names none. It is cut out on the gnomonic plane, where
 * great circles are straight. At a regional mesh's border it is closed by symmetry.
 */
final class VoronoiCell {
  private static final int FIRST_CANDIDATES = 16;
  private static final int MOST_CANDIDATES = 256;
  private static final double UNBOUNDED = 10;

  /**
   * A centre is a neighbour if the cell reaches this share of the way to the line between them. So
   * a slightly skewed square keeps all four diagonal neighbours, and its stencil its symmetry.
   */
  private static final double NEARLY_TOUCHES = 0.8;

  /** The cosine of 40 degrees. */
  private static final double OPPOSITE = 0.766;

  private record Corner(double x, double y) {}

  /** The line midway to another column: the cell lies where {@link #reach} is at most 1. */
  private record Bisector(int column, double x, double y) {
    double reach(Corner corner) {
      return x * corner.x + y * corner.y;
    }

    double distance() {
      return 1 / Math.sqrt(x * x + y * y);
    }

    boolean faces(Bisector other) {
      return -(x * other.x + y * other.y) * distance() * other.distance() > OPPOSITE;
    }
  }

  private final Vector3 centre;
  private final Vector3 east;
  private final Vector3 north;
  private final List<Bisector> bisectors = new ArrayList<>();
  private List<Corner> corners = square(UNBOUNDED);

  VoronoiCell(Centres centres, int column) {
    centre = centres.points[column];
    east = Vector3.east(centres.lon[column]);
    north = centre.cross(east);
    int count = FIRST_CANDIDATES;
    while (!cutByNearest(centres, column, count) && count < MOST_CANDIDATES) {
      count *= 4;
    }
    if (count > FIRST_CANDIDATES || radius() >= UNBOUNDED) {
      closeBorder();
    }
    simplify();
  }

  private static List<Corner> square(double half) {
    return List.of(
        new Corner(-half, -half),
        new Corner(half, -half),
        new Corner(half, half),
        new Corner(-half, half));
  }

  /** Returns whether no centre further away could cut the cell. */
  private boolean cutByNearest(Centres centres, int column, int count) {
    int[] nearest = centres.nearest(centre, count + 1);
    for (int n = 0, seen = 0; n < nearest.length; n++) {
      if (nearest[n] != column && seen++ >= bisectors.size()) {
        centres.requireApart(column, nearest[n]);
        Vector3 other = centres.points[nearest[n]];
        double scale = 2 / centre.squaredDistance(other);
        bisectors.add(new Bisector(nearest[n], scale * east.dot(other), scale * north.dot(other)));
        cut(bisectors.get(bisectors.size() - 1));
      }
    }
    return nearest.length <= count || bisectors.get(bisectors.size() - 1).distance() > radius();
  }

  private double radius() {
    double square = 0;
    for (Corner corner : corners) {
      square = Math.max(square, corner.x * corner.x + corner.y * corner.y);
    }
    return Math.sqrt(square);
  }

  private double reach(Bisector line) {
    double most = 0;
    for (Corner corner : corners) {
      most = Math.max(most, line.reach(corner));
    }
    return most;
  }

  private void cut(Bisector line) {
    if (reach(line) <= 1) {
      return;
    }
    List<Corner> kept = new ArrayList<>();
    Corner from = corners.get(corners.size() - 1);
    for (Corner to : corners) {
      if (line.reach(from) <= 1 != line.reach(to) <= 1) {
        double share = (1 - line.reach(from)) / (line.reach(to) - line.reach(from));
        kept.add(new Corner(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)));
      }
      if (line.reach(to) <= 1) {
        kept.add(to);
      }
      from = to;
    }
    corners = kept;
  }

  /** Mirrors each side that has no centre opposite it. */
  private void closeBorder() {
    for (Bisector side : bisectors) {
      if (reach(side) > NEARLY_TOUCHES && bisectors.stream().noneMatch(side::faces)) {
        cut(new Bisector(side.column, -side.x, -side.y));
      }
    }
    if (radius() >= UNBOUNDED) {
      // The centres lie along a line, or are very few.
      corners = square(Math.min(1, bisectors.get(0).distance()));
    }
  }

  /** Drops sides of no length, and then the shortest while there are too many. */
  private void simplify() {
    corners = new ArrayList<>(corners);
    double least = 1e-4 * Math.min(1, bisectors.get(0).distance());
    while (corners.size() > 3) {
      int shortest = 0;
      for (int n = 1; n < corners.size(); n++) {
        shortest = side(n) < side(shortest) ? n : shortest;
      }
      if (side(shortest) > least && corners.size() <= Grid.MOST_CORNERS) {
        return;
      }
      corners.remove(shortest);
    }
  }

  private double side(int n) {
    Corner a = corners.get(n);
    Corner b = corners.get((n + 1) % corners.size());
    return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
  }

  /** Anticlockwise. */
  Vector3[] corners() {
    Vector3[] points = new Vector3[corners.size()];
    Arrays.setAll(
        points, n -> centre.plus(corners.get(n).x, east).plus(corners.get(n).y, north).unit());
    return points;
  }

  /** In the order of their numbers. */
  int[] neighbours() {
    return bisectors.stream()
        .filter(line -> reach(line) > NEARLY_TOUCHES)
        .sorted(Comparator.comparingDouble(line -> -Math.min(0.999, reach(line))))
        .limit(Grid.MOST_NEIGHBOURS)
        .mapToInt(Bisector::column)
        .sorted()
        .toArray();
  }
}
