package org.msebudget.core.mesh;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Finds the points nearest to a place, in a k-d tree. Of two as near, the lower number wins. */
final class NearestPoints {
  private static final int LEAF = 8;

  private final Vector3[] points;

  /** The tree: each range is split at its middle entry, along that entry's axis. */
  private final int[] order;

  private final byte[] axes;

  NearestPoints(Vector3[] points) {
    this.points = points;
    order = new int[points.length];
    Arrays.setAll(order, n -> n);
    axes = new byte[points.length];
    build(0, points.length, new SplittableRandom(0));
  }

  private void build(int from, int to, SplittableRandom pivots) {
    if (to - from > LEAF) {
      int middle = (from + to) >>> 1;
      axes[middle] = widestAxis(from, to);
      select(from, to - 1, middle, axes[middle], pivots);
      build(from, middle, pivots);
      build(middle + 1, to, pivots);
    }
  }

  private byte widestAxis(int from, int to) {
    byte widest = 0;
    double most = -1;
    for (byte axis = 0; axis < 3; axis++) {
      double low = 1;
      double high = -1;
      for (int n = from; n < to; n += 1 + (to - from) / 64) {
        low = Math.min(low, coordinate(n, axis));
        high = Math.max(high, coordinate(n, axis));
      }
      if (high - low > most) {
        most = high - low;
        widest = axis;
      }
    }
    return widest;
  }

  /** Hoare's selection: puts the entry of rank {@code wanted} in its place. */
  private void select(int first, int last, int wanted, int axis, SplittableRandom pivots) {
    while (first < last) {
      double pivot = coordinate(pivots.nextInt(first, last + 1), axis);
      int low = first;
      int high = last;
      while (low <= high) {
        if (coordinate(low, axis) < pivot) {
          low++;
        } else if (coordinate(high, axis) > pivot) {
          high--;
        } else {
          int swapped = order[low];
          order[low++] = order[high];
          order[high--] = swapped;
        }
      }
      first = high < wanted ? low : first;
      last = wanted < low ? high : last;
    }
  }

  private double coordinate(int entry, int axis) {
    return points[order[entry]].along(axis);
  }

  /** The numbers of up to {@code count} points, the nearest first. */
  int[] nearest(Vector3 place, int count) {
    Search search = new Search(place, Math.min(count, points.length));
    search.visit(0, points.length);
    return search.found;
  }

  private final class Search {
    private final Vector3 place;
    private final int[] found;
    private final double[] squares;

    Search(Vector3 place, int count) {
      this.place = place;
      found = new int[count];
      squares = new double[count];
      Arrays.fill(squares, Double.POSITIVE_INFINITY);
    }

    void visit(int from, int to) {
      if (to - from <= LEAF) {
        for (int n = from; n < to; n++) {
          offer(order[n]);
        }
        return;
      }
      int middle = (from + to) >>> 1;
      double beyond = place.along(axes[middle]) - coordinate(middle, axes[middle]);
      visit(beyond < 0 ? from : middle + 1, beyond < 0 ? middle : to);
      offer(order[middle]);
      if (beyond * beyond <= squares[found.length - 1]) {
        visit(beyond < 0 ? middle + 1 : from, beyond < 0 ? to : middle);
      }
    }

    private void offer(int point) {
      double square = place.squaredDistance(points[point]);
      int at = found.length;
      while (at > 0
          && (square < squares[at - 1] || (square == squares[at - 1] && point < found[at - 1]))) {
        at--;
      }
      if (at < found.length) {
        System.arraycopy(found, at, found, at + 1, found.length - at - 1);
        System.arraycopy(squares, at, squares, at + 1, found.length - at - 1);
        found[at] = point;
        squares[at] = square;
      }
    }
  }
}
