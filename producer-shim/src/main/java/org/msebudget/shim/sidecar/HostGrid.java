package org.msebudget.shim.sidecar;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.sidecar.convert.Conventions;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.wire.Options;

/** The options that give a run its columns and its layers. */
final class HostGrid {
  private static final int MOST_CORNERS = Integer.MAX_VALUE;

  private HostGrid() {}

  /** Declares the whole grid, and returns the way in which this rank holds its part. */
  static HostLayout declareColumns(Options options, RunSettings settings, MeshReader meshes) {
    HostLayout layout;
    boolean corners = options.has("lat_bnds") || options.has("lon_bnds");
    if (options.has("mesh")) {
      options.forbid(
          List.of("grid", "lat", "lon", "lat_bnds", "lon_bnds"), "the option mesh gives the grid");
      layout = HostLayout.onMesh(options, meshes.declare(Path.of(options.text("mesh")), settings));
    } else if (options.choice("grid", "lat_lon", "mesh").equals("mesh")) {
      double[] lat = options.numbers("lat", Limits.COLUMNS);
      settings.mesh(lat, options.numbers("lon", Limits.COLUMNS));
      if (corners) {
        settings.corners(
            options.numbers("lat_bnds", MOST_CORNERS), options.numbers("lon_bnds", MOST_CORNERS));
      }
      layout = HostLayout.onMesh(options, lat.length);
    } else {
      options.forbid(List.of("lat_bnds", "lon_bnds"), "the option grid is not set to mesh");
      Grid grid = axes(options);
      settings.grid(grid.latitudes(), grid.longitudes());
      layout = HostLayout.onAxes(options, grid);
    }
    if (options.has("area")) {
      settings.areas(options.numbers("area", Limits.COLUMNS));
    }
    return layout;
  }

  private static Grid axes(Options options) {
    double[] lat = options.numbers("lat", Limits.COLUMNS);
    double[] lon = options.numbers("lon", Limits.COLUMNS);
    try {
      return new Grid(lat, lon);
    } catch (BadInputException e) {
      String mend = "; if lat and lon have a value for each column, set the option grid to mesh";
      throw lat.length == lon.length ? new BadInputException(e.getMessage() + mend, e) : e;
    }
  }

  static void declareLayers(Options options, RunSettings settings, Conventions host) {
    if (options.has("layers") || options.has("ptop")) {
      options.forbid(List.of("ak", "bk", "theta"), "layer mass comes from dp");
      settings.layers(
          options.integer("layers", 2, Limits.LEVELS),
          host.units().pascals() * options.number("ptop"));
      return;
    }
    if (!options.has("ak")) {
      throw new BadInputException(
          "the run needs the options ak and bk, or layers and ptop with dp in each snapshot;"
              + " heights cannot be the vertical coordinate");
    }
    double[] ak = topFirst(options.numbers("ak"), host.units().pascals(), host.storage());
    double[] bk = topFirst(options.numbers("bk"), 1, host.storage());
    try {
      settings.levels(ak, bk);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.getMessage() + " (the options levels and pressure_units say how they are read)", e);
    }
  }

  private static double[] topFirst(double[] values, double factor, HostLayout storage) {
    return IntStream.range(0, values.length)
        .mapToDouble(n -> factor * values[storage.bottomFirst() ? values.length - 1 - n : n])
        .toArray();
  }
}
