package org.msebudget.shim.sidecar;

import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.WindPoints;
import org.msebudget.core.run.PlaneOptions;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.wire.HostOptions;

/** The options that give a run its columns. */
final class HostGrid {
  private static final int MOST_CORNERS = Integer.MAX_VALUE;

  private HostGrid() {}

  /** Declares the whole grid, and returns the way in which this rank holds its part. */
  static HostLayout declareColumns(HostOptions options, RunSettings settings, MeshReader meshes) {
    if (options.is(Option.GRID, "plane")) {
      return declarePlane(options, settings);
    }
    options.forbid("the option grid is not set to plane", Option.X, Option.Y, Option.PERIODIC);
    HostLayout layout;
    boolean corners = options.has(Option.LAT_BNDS) || options.has(Option.LON_BNDS);
    if (options.has(Option.MESH)) {
      options.forbid(
          "the option mesh gives the grid",
          Option.GRID,
          Option.LAT,
          Option.LON,
          Option.LAT_BNDS,
          Option.LON_BNDS);
      layout =
          HostLayout.onMesh(options, meshes.declare(options.get(Option.MESH).path(), settings));
    } else if (options.is(Option.GRID, "mesh")) {
      double[] lat = options.numbers(Option.LAT, Limits.COLUMNS);
      settings.mesh(lat, options.numbers(Option.LON, Limits.COLUMNS));
      if (corners) {
        settings.corners(
            options.numbers(Option.LAT_BNDS, MOST_CORNERS),
            options.numbers(Option.LON_BNDS, MOST_CORNERS));
      }
      layout = HostLayout.onMesh(options, lat.length);
    } else {
      options.forbid("the option grid is not set to mesh", Option.LAT_BNDS, Option.LON_BNDS);
      Grid grid = axes(options);
      settings.grid(grid.latitudes(), grid.longitudes());
      layout = HostLayout.onAxes(options, grid);
    }
    if (options.has(Option.AREA)) {
      settings.areas(options.numbers(Option.AREA, Limits.COLUMNS));
    }
    return layout;
  }

  private static HostLayout declarePlane(HostOptions options, RunSettings settings) {
    options.forbid(
        "the grid is a plane",
        Option.LAT,
        Option.LON,
        Option.LAT_BNDS,
        Option.LON_BNDS,
        Option.MESH,
        Option.AREA,
        Option.SINALPHA,
        Option.COSALPHA);
    double[] x = options.numbers(Option.X, Limits.AXIS);
    double[] y = options.has(Option.Y) ? options.numbers(Option.Y, Limits.AXIS) : new double[1];
    // Leaving it out would turn a periodic model's edges into open ones without a word.
    String periodic = options.get(Option.PERIODIC).as(Option.PERIODIC.form()::readWord);
    WindPoints points = options.winds();
    String winds = (points.arakawa() == 'C' ? points : WindPoints.CENTRES).text();
    settings.plane(x, y, periodic, winds);
    return HostLayout.onAxes(options, new Grid(PlaneOptions.plane(x, y, periodic, winds)));
  }

  private static Grid axes(HostOptions options) {
    double[] lat = options.numbers(Option.LAT, Limits.COLUMNS);
    double[] lon = options.numbers(Option.LON, Limits.COLUMNS);
    try {
      return new Grid(lat, lon);
    } catch (BadInputException e) {
      String mend = "; if lat and lon have a value for each column, set the option grid to mesh";
      throw lat.length == lon.length ? new BadInputException(e.getMessage() + mend, e) : e;
    }
  }
}
