package org.msebudget.core.mesh;

import java.util.Arrays;
import java.util.Comparator;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;

/** Finds the cells that meet at each corner, in time proportional to their number. */
final class SharedCorners {
  /** Corners are one if they are within this share of the narrowest cell's width. */
  private static final double SLACK = 0.01;

  /** More cells than this meet only at a pole, and most of those are far from each other. */
  private static final int CROWDED = 12;

  private static final int BUCKET_SLACKS = 16;
  private static final int NONE = -1;

  private final Centres centres;
  private final Polygons polygons;

  /** For each corner, the first one at the same place. */
  private final int[] first;

  /** For each corner, another at the same place, in a chain from the first. */
  private final int[] chain;

  private final int[] table;
  private final double slack;

  SharedCorners(Centres centres, Polygons polygons) {
    this.centres = centres;
    this.polygons = polygons;
    int corners = polygons.points.length;
    double narrowest = 1;
    for (int at = 0; at < corners; at++) {
      int column = at / polygons.count;
      double radius = Math.sqrt(centres.points[column].squaredDistance(polygons.points[at]));
      narrowest = Math.min(narrowest, polygons.steradians[column] / radius);
    }
    slack = Math.max(1e-12, SLACK * narrowest);
    first = new int[corners];
    chain = new int[corners];
    table = new int[2 * Integer.highestOneBit(corners)];
    Arrays.fill(table, NONE);
    Arrays.fill(chain, NONE);
    for (int at = 0; at < corners; at++) {
      first[at] = findOrAdd(at);
      if (first[at] != at) {
        chain[at] = chain[first[at]];
        chain[first[at]] = at;
      }
    }
  }

  /** Looks in each bucket of space that lies within the slack of the corner. */
  private int findOrAdd(int corner) {
    Vector3 p = polygons.points[corner];
    for (long x = bucket(p.x() - slack); x <= bucket(p.x() + slack); x++) {
      for (long y = bucket(p.y() - slack); y <= bucket(p.y() + slack); y++) {
        for (long z = bucket(p.z() - slack); z <= bucket(p.z() + slack); z++) {
          int known = table[probe(p, x, y, z)];
          if (known != NONE) {
            return known;
          }
        }
      }
    }
    table[probe(p, bucket(p.x()), bucket(p.y()), bucket(p.z()))] = corner;
    return corner;
  }

  private long bucket(double coordinate) {
    return Math.round(coordinate / (BUCKET_SLACKS * slack));
  }

  /** The slot of a corner at this place, or else the free slot at which the search ended. */
  private int probe(Vector3 place, long x, long y, long z) {
    long odd = 0x9E3779B97F4A7C15L;
    int slot = (int) ((((x * odd + y) * odd + z) * odd) >>> 32) & (table.length - 1);
    while (table[slot] != NONE
        && polygons.points[table[slot]].squaredDistance(place) > slack * slack) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  /** The cells that share a corner with this one, in the order of their numbers. */
  int[] neighbours(int column) {
    int[] found = new int[CROWDED * polygons.count];
    int count = 0;
    for (int at = column * polygons.count; at < (column + 1) * polygons.count; at++) {
      int before = count;
      int cells = 0;
      for (int other = first[at], last = NONE; other != NONE; other = chain[other]) {
        int cell = other / polygons.count;
        if (cell != last && ++cells > CROWDED) {
          count = before;
          break;
        }
        last = cell;
        if (cell != column && !holds(found, count, cell)) {
          centres.requireApart(column, cell);
          found[count++] = cell;
        }
      }
    }
    found = Arrays.copyOf(found, count);
    Arrays.sort(found);
    return count <= Grid.MOST_NEIGHBOURS ? found : nearest(column, found);
  }

  private static boolean holds(int[] values, int count, int value) {
    for (int n = 0; n < count; n++) {
      if (values[n] == value) {
        return true;
      }
    }
    return false;
  }

  private int[] nearest(int column, int[] cells) {
    Vector3 centre = centres.points[column];
    return Arrays.stream(cells)
        .boxed()
        .sorted(Comparator.comparingDouble(cell -> centre.squaredDistance(centres.points[cell])))
        .limit(Grid.MOST_NEIGHBOURS)
        .mapToInt(Integer::intValue)
        .sorted()
        .toArray();
  }

  /** Refuses a side that no other cell has, unless it is on the mesh's border. */
  void requireMatching() {
    for (int at = 0; at < first.length; at++) {
      if (first[at] != first[polygons.next(at)] && !sideIsShared(at)) {
        requireNothingBeyond(at);
      }
    }
  }

  private boolean sideIsShared(int at) {
    int column = at / polygons.count;
    for (int other = first[at]; other != NONE; other = chain[other]) {
      int cell = other / polygons.count;
      for (int c = 0; cell != column && c < polygons.count; c++) {
        if (first[cell * polygons.count + c] == first[polygons.next(at)]) {
          return true;
        }
      }
    }
    return false;
  }

  private void requireNothingBeyond(int at) {
    int column = at / polygons.count;
    int to = polygons.next(at);
    Vector3 middle = polygons.points[at].plus(1, polygons.points[to]).unit();
    Vector3 beyond = middle.plus(-1.0 / 3, centres.points[column]).unit();
    for (int cell : centres.nearest(beyond, 6)) {
      if (cell != column && polygons.contains(cell, beyond)) {
        throw new BadInputException(
            "the corners of "
                + centres.describe(column)
                + " do not match those of column "
                + cell
                + ", which lies beyond its side from "
                + Text.place(polygons.lat[at], polygons.lon[at])
                + " to "
                + Text.place(polygons.lat[to], polygons.lon[to])
                + "; mend them, or give centres and areas alone");
      }
    }
  }
}
