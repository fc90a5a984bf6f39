package org.msebudget.core.grid;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Limits;

/** A rectangle of a plane, such as a cloud-resolving model's. It may be one row, or one column. */
public final class Plane implements Rectilinear {
  /** Where in its cell each wind lies: at the centre, or as on a C grid, on two of its faces. */
  public enum Winds {
    CENTRES,
    SOUTHWEST,
    SOUTHEAST,
    NORTHWEST,
    NORTHEAST;

    /** Whether u lies on the face toward larger x. */
    public boolean east() {
      return this == SOUTHEAST || this == NORTHEAST;
    }

    /** Whether v lies on the face toward larger y. */
    public boolean north() {
      return this == NORTHWEST || this == NORTHEAST;
    }
  }

  /** One of the two axes. */
  private static final class Axis {
    /** The width of a lone cell, m, which only maps and the files' bounds show. */
    private static final double LONE_WIDTH = 1000;

    final double[] centres;
    final double[] edges;
    final double[] shares;
    final boolean periodic;

    Axis(String name, double[] centres, boolean periodic) {
      Limits.check("the number of cells along " + name, centres.length, 1, Limits.AXIS);
      AxisCentres.requireOrdered(name, centres, 1, "increase");
      this.centres = centres.clone();
      this.periodic = periodic;
      edges =
          centres.length > 1
              ? AxisCentres.edges(centres)
              : new double[] {centres[0] - LONE_WIDTH / 2, centres[0] + LONE_WIDTH / 2};
      shares = AxisCentres.shares(edges);
    }

    double perSpan(int n, boolean hasBefore, boolean hasAfter) {
      double span = at(hasAfter ? n + 1 : n) - at(hasBefore ? n - 1 : n);
      return span == 0 ? 0 : 1 / span;
    }

    /** The centre at an index that may lie one beyond either end. */
    private double at(int n) {
      int last = centres.length - 1;
      double period = edges[last + 1] - edges[0];
      if (n < 0) {
        return periodic ? centres[last] - period : centres[0];
      }
      return n <= last ? centres[n] : periodic ? centres[0] + period : centres[last];
    }

    boolean sameAs(Axis other) {
      return periodic == other.periodic && Arrays.equals(centres, other.centres);
    }
  }

  private final Axis x;
  private final Axis y;
  private final Winds winds;
  private final Tile whole;

  /** Takes the cell centres in metres, which increase. */
  public Plane(double[] x, double[] y, boolean periodicX, boolean periodicY, Winds winds) {
    this.x = new Axis("x", x, periodicX);
    this.y = new Axis("y", y, periodicY);
    this.winds = winds;
    Limits.check("the number of columns", (long) x.length * y.length, 1, Limits.COLUMNS);
    whole = new Tile(0, 0, y.length, x.length);
  }

  public Winds winds() {
    return winds;
  }

  @Override
  public Tile whole() {
    return whole;
  }

  @Override
  public Coordinates coordinates() {
    return Coordinates.METRES;
  }

  @Override
  public boolean closed() {
    return x.periodic && y.periodic;
  }

  @Override
  public double y(int row) {
    return y.centres[row];
  }

  @Override
  public double x(int col) {
    return x.centres[col];
  }

  @Override
  public double[] ys() {
    return y.centres.clone();
  }

  @Override
  public double[] xs() {
    return x.centres.clone();
  }

  @Override
  public double[] yEdges() {
    return y.edges.clone();
  }

  @Override
  public double[] xEdges() {
    return x.edges.clone();
  }

  @Override
  public boolean periodicX() {
    return x.periodic;
  }

  @Override
  public boolean periodicY() {
    return y.periodic;
  }

  @Override
  public double area(int row, int col) {
    return y.shares[row] * x.shares[col];
  }

  @Override
  public double perZonalSpan(int col, boolean hasWest, boolean hasEast) {
    return x.perSpan(col, hasWest, hasEast);
  }

  @Override
  public double perMeridionalSpan(int row, boolean hasPrevious, boolean hasNext) {
    return y.perSpan(row, hasPrevious, hasNext);
  }

  @Override
  public double secant(int row) {
    return 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Plane plane
        && x.sameAs(plane.x)
        && y.sameAs(plane.y)
        && winds == plane.winds;
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(y.centres) + Arrays.hashCode(x.centres);
  }
}
