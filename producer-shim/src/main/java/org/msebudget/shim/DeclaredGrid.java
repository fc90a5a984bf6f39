package org.msebudget.shim;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.mesh.Geometry;

/** What a run's settings say of its grid, in whatever order they say it. */
final class DeclaredGrid {
  private @Nullable Grid axes;
  private double @Nullable [] lat;
  private double @Nullable [] lon;
  private double @Nullable [] cornerLat;
  private double @Nullable [] cornerLon;
  private double @Nullable [] areas;
  private @Nullable Geometry built;
  private double builtRadius;

  void axes(Grid given) {
    axes = given;
    lat = null;
    built = null;
  }

  void centres(double[] latitudes, double[] longitudes) {
    axes = null;
    lat = latitudes.clone();
    lon = longitudes.clone();
    built = null;
  }

  void corners(double[] latitudes, double[] longitudes) {
    cornerLat = latitudes.clone();
    cornerLon = longitudes.clone();
    built = null;
  }

  void areas(double[] given) {
    areas = given.clone();
    built = null;
  }

  boolean isSet() {
    return axes != null || lat != null;
  }

  /** Threads may open their patches with one set of settings. */
  synchronized Geometry geometry(double radius) {
    if (built == null || builtRadius != radius) {
      if (axes != null && cornerLat != null) {
        throw new BadInputException(
            "corners belong to a mesh, and not to a latitude-longitude grid or a plane");
      }
      Geometry plain =
          axes != null
              ? Geometry.of(axes)
              : Geometry.ofMesh(
                  Objects.requireNonNull(lat), Objects.requireNonNull(lon), cornerLat, cornerLon);
      built = areas == null ? plain : plain.withAreas(areas, radius);
      builtRadius = radius;
    }
    return built;
  }
}
