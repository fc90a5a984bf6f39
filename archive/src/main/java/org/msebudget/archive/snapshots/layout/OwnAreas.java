package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.mesh.CellAreas;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/**
 * The model's own area of each column, in m2 or steradians. A mesh takes them wherever they are
 * given. A latitude-longitude grid takes them only on request, since they change every mean.
 *
 * @param origin where they are from, as messages start
 */
@SuppressWarnings("ArrayRecordComponent")
record OwnAreas(double[] values, String origin) {
  private static final String GAUSSIAN = "gaussian";
  private static final double WORTH_A_NOTE = 1e-3;

  static Optional<OwnAreas> find(
      List<Axes> files,
      RunColumns columns,
      Optional<MeshFile> mesh,
      Settings settings,
      Notes notes) {
    Optional<Setting> chosen = settings.get("var.area");
    if (!columns.grid().spherical()) {
      chosen
          .filter(name -> !name.text().equalsIgnoreCase("none"))
          .ifPresent(
              name -> {
                throw name.bad("the areas of a plane's cells follow from x and y");
              });
      return Optional.empty();
    }
    if (chosen.isPresent()) {
      return chosen
          .filter(name -> !name.text().equalsIgnoreCase("none"))
          .map(name -> named(files, columns, name));
    }
    if (mesh.isEmpty()) {
      noteUnused(files.get(0), columns, notes);
      return Optional.empty();
    }
    return files.stream()
        .flatMap(
            axes ->
                CellAreas.candidates(axes.file())
                    .filter(axes::isField)
                    .limit(1)
                    .map(area -> read(axes, area, columns)))
        .findFirst()
        .or(() -> mesh.get().areas().map(values -> new OwnAreas(values, mesh.get().name())));
  }

  private static OwnAreas named(List<Axes> files, RunColumns columns, Setting name) {
    for (Axes axes : files) {
      Optional<Variable> area = axes.file().variable(name.text());
      if (area.isPresent()) {
        return read(axes, area.get(), columns);
      }
    }
    if (!name.text().equalsIgnoreCase(GAUSSIAN)) {
      throw name.bad(
          "there is no variable " + Text.quote(name.text()) + " in " + FileLayout.names(files));
    }
    if (columns.grid().domain() instanceof Mesh) {
      throw name.bad("Gaussian weights are for a latitude-longitude grid, and this is a mesh");
    }
    return new OwnAreas(
        ofRows(name.as(text -> GaussianWeights.of(columns.grid().latitudes())), columns.grid()),
        "Gaussian weights");
  }

  private static OwnAreas read(Axes axes, Variable area, RunColumns columns) {
    String origin = axes.file().name() + ", variable " + Text.oneLine(area.name());
    Optional<Dimension> rows =
        area.dimensions().stream()
            .filter(d -> axes.of(d).equals(Optional.of(DimensionRole.LAT)))
            .findAny();
    if (!axes.isField(area) && rows.isPresent() && !(columns.grid().domain() instanceof Mesh)) {
      double[] weights = Packing.readOn(axes.file(), area, List.of(rows.get()), Limits.COLUMNS);
      double[] lat = axes.degreesIfAny(DimensionRole.LAT, rows.get()).orElse(new double[0]);
      if (lat.length != columns.grid().rows()) {
        throw axes.bad(
            area, "must have one weight for each of the " + columns.grid().rows() + " latitudes");
      }
      int last = lat.length - 1;
      return new OwnAreas(
          ofRows(
              IntStream.rangeClosed(0, last)
                  .mapToDouble(n -> weights[lat[0] < lat[last] ? n : last - n])
                  .toArray(),
              columns.grid()),
          origin);
    }
    Map<DimensionRole, Integer> positions = axes.positions(area);
    Source source =
        new Source(
            axes, area, positions, columns, ColumnPlacement.of(axes, area, columns), 1, false);
    double scale = CellAreas.scale(area);
    return new OwnAreas(
        Arrays.stream(source.read(0, 1, 0, 1).field(0, 0))
            .map(stored -> scale * source.packing.value(stored))
            .toArray(),
        origin);
  }

  /** Shares the grid's area among its rows by these weights. */
  private static double[] ofRows(double[] weights, Grid grid) {
    double total = Arrays.stream(weights).reduce(0, Double::sum);
    double row =
        IntStream.range(0, grid.cols())
            .mapToDouble(col -> grid.axes().area(0, col))
            .reduce(0, Double::sum);
    return IntStream.range(0, grid.rows() * grid.cols())
        .mapToDouble(
            n ->
                grid.steradians()
                    * weights[n / grid.cols()]
                    / total
                    * grid.axes().area(0, n % grid.cols())
                    / row)
        .toArray();
  }

  private static void noteUnused(Axes axes, RunColumns columns, Notes notes) {
    Stream.concat(CellAreas.candidates(axes.file()), axes.file().variable("gw").stream())
        .findFirst()
        .ifPresent(
            area -> {
              double most = departure(axes, area, columns);
              if (most > WORTH_A_NOTE) {
                notes.add(
                    "Means are weighted by areas that reach midway between the rows. The model's own, in "
                        + area.name()
                        + ", differ by up to "
                        + Text.number(100 * most)
                        + "%; --var area="
                        + area.name()
                        + " uses them.");
              }
            });
  }

  /** The largest relative difference from the grid's own shares; 0 for areas that are unusable. */
  private static double departure(Axes axes, Variable area, RunColumns columns) {
    try {
      double[] own = read(axes, area, columns).values;
      double total = Arrays.stream(own).sum();
      return IntStream.range(0, own.length)
          .mapToDouble(n -> Math.abs(own[n] / total / columns.cells().share(n) - 1))
          .max()
          .orElse(0);
    } catch (BadInputException unusable) {
      return 0;
    }
  }
}
