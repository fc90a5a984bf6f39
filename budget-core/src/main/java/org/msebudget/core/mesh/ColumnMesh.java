package org.msebudget.core.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A checked mesh: every column's centre, corners, area and neighbours. */
final class ColumnMesh implements Neighbourhood {
  final double[] lat;
  final double[] lon;
  final double[] cornerLat;
  final double[] cornerLon;
  final double[] steradians;

  /** Whether the corners are the model's, and not those of the centres' Voronoi cells. */
  final boolean ownCorners;

  private final int[][] neighbours;

  ColumnMesh(
      double[] lat, double[] lon, double @Nullable [] cornerLat, double @Nullable [] cornerLon) {
    Centres centres = new Centres(lat, lon);
    neighbours = new int[centres.count()][];
    Polygons polygons;
    if (cornerLat == null || cornerLon == null) {
      ownCorners = false;
      polygons = Polygons.of(centres, findByDistance(centres));
    } else {
      ownCorners = true;
      polygons = new Polygons(centres, cornerLat, cornerLon);
      if (polygons.boxes) {
        // The rows of a reduced grid share no corners with each other.
        findByDistance(centres);
      } else {
        SharedCorners shared = new SharedCorners(centres, polygons);
        Arrays.setAll(neighbours, shared::neighbours);
        shared.requireMatching();
      }
    }
    this.lat = centres.lat;
    this.lon = centres.lon;
    this.cornerLat = polygons.lat;
    this.cornerLon = polygons.lon;
    steradians = polygons.steradians;
  }

  /** Finds the neighbours, and returns the corners of the Voronoi cells. */
  private Vector3[][] findByDistance(Centres centres) {
    Vector3[][] corners = new Vector3[centres.count()][];
    for (int column = 0; column < corners.length; column++) {
      VoronoiCell cell = new VoronoiCell(centres, column);
      corners[column] = cell.corners();
      neighbours[column] = cell.neighbours();
    }
    return corners;
  }

  int corners() {
    return cornerLat.length / lat.length;
  }

  @Override
  public int[] around(int column) {
    return neighbours[column];
  }

  @Override
  public double lat(int column) {
    return lat[column];
  }

  @Override
  public double lon(int column) {
    return lon[column];
  }
}
