package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.option.Settings;
import org.msebudget.core.units.ParsedUnits;

/** A field of shares from 0 to 1 that stands alone in a file. */
public final class Mask {
  private static final double SLACK = 1e-3;

  private Mask() {}

  /** The named variable, or else the file's one field, in the order of this grid. */
  public static double[] read(Dataset file, Optional<String> name, Grid grid, Cells cells) {
    RunColumns columns =
        grid.domain() instanceof Mesh
            ? new RunColumns(grid, cells, List.of())
            : RunColumns.of(grid);
    Axes axes =
        !grid.spherical()
            ? Axes.onPlane(file, Settings.ofFiles())
            : new Axes(
                file,
                Settings.ofFiles(),
                Optional.of(columns).filter(all -> grid.domain() instanceof Mesh));
    Variable variable =
        name.map(
                n ->
                    file.variable(n)
                        .orElseThrow(() -> file.bad("has no variable " + Text.quote(n))))
            .orElseGet(() -> onlyField(axes));
    Map<DimensionRole, Integer> positions = axes.positions(variable);
    positions.keySet().retainAll(List.of(DimensionRole.LAT, DimensionRole.LON));
    Source source =
        new Source(
            axes,
            variable,
            positions,
            columns,
            ColumnPlacement.of(axes, variable, columns),
            1,
            false);
    if (variable.size() != source.fieldSize()) {
      throw axes.bad(variable, "must have one value for each column");
    }
    double scale =
        ParsedUnits.parse(variable.attributes().word("units"))
            .filter(ParsedUnits.ONE::isLike)
            .orElse(ParsedUnits.ONE)
            .scale();
    double[] shares = source.read(0, 1, 0, 1).field(0, 0);
    boolean any = false;
    for (int n = 0; n < shares.length; n++) {
      // CDO's masklonlatbox and xarray's where leave what is outside missing.
      double value = source.packing.value(shares[n]);
      double share = Double.isNaN(value) ? 0 : value * scale;
      if (share < -SLACK || share > 1 + SLACK) {
        throw source.bad(
            "is "
                + Text.number(value)
                + " at "
                + source.place(n)
                + ", and a mask must be from 0 to 1, or to 100 with the units %");
      }
      shares[n] = Math.max(0, Math.min(1, share));
      any |= shares[n] > 0;
    }
    if (!any) {
      throw source.bad("is 0 or missing everywhere, so its region is empty");
    }
    return shares;
  }

  private static Variable onlyField(Axes axes) {
    List<Variable> fields = axes.fields();
    if (fields.size() != 1) {
      throw axes.file()
          .bad(
              fields.isEmpty()
                  ? "has no variable on the run's columns"
                  : "has several fields, "
                      + Text.quote(String.join(", ", fields.stream().map(Variable::name).toList()))
                      + "; name the one that is the mask");
    }
    return fields.get(0);
  }
}
