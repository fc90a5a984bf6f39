package org.msebudget.shim.sidecar;

import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.option.Option;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.sidecar.convert.Conventions;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.wire.HostOptions;

/** The options that give a run its columns and its layers. */
final class HostGrid {
  private static final int MOST_CORNERS = Integer.MAX_VALUE;

  private HostGrid() {}

  /** Declares the whole grid, and returns the way in which this rank holds its part. */
  static HostLayout declareColumns(HostOptions options, RunSettings settings, MeshReader meshes) {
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

  static void declareLayers(HostOptions options, RunSettings settings, Conventions host) {
    if (options.has(Option.LAYERS) || options.has(Option.PTOP)) {
      options.forbid("layer mass comes from dp", Option.AK, Option.BK, Option.THETA);
      settings.layers(count(options), host.units().pascals() * options.get(Option.PTOP).number());
      return;
    }
    if (!options.has(Option.AK)) {
      throw new BadInputException(
          "the run needs the options ak and bk, or layers and ptop with dp in each snapshot;"
              + " heights cannot be the vertical coordinate");
    }
    double[] ak =
        topFirst(options.numbers(Option.AK, Limits.AXIS), host.units().pascals(), host.storage());
    double[] bk = topFirst(options.numbers(Option.BK, Limits.AXIS), 1, host.storage());
    try {
      settings.levels(ak, bk);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.getMessage() + " (the options levels and pressure_units say how they are read)", e);
    }
  }

  private static int count(HostOptions options) {
    int[] counts = options.integers(Option.LAYERS, 2, Limits.LEVELS);
    if (counts.length != 1) {
      throw Option.LAYERS.refusal("must be one integer");
    }
    return counts[0];
  }

  private static double[] topFirst(double[] values, double factor, HostLayout storage) {
    return IntStream.range(0, values.length)
        .mapToDouble(n -> factor * values[storage.bottomFirst() ? values.length - 1 - n : n])
        .toArray();
  }
}
