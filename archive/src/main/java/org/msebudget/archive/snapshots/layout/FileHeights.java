package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Lookup;
import org.msebudget.core.Text;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.LayerHeights;
import org.msebudget.core.units.ParsedUnits;

/** The layers of a run whose vertical coordinate is a height, as its files give them. */
final class FileHeights {
  /** The usual names, in SAM, CM1, ICON and MPAS. Those that may follow the ground come first. */
  private static final Map<String, List<String>> NAMES =
      Map.of(
          "z",
          List.of("zhval", "z_mc", "z", "zh"),
          "zi",
          List.of("z_ifc", "zgrid", "zi", "zf"),
          "rho",
          List.of("rho"),
          "rhoi",
          List.of("rhoi", "rhow"));

  final Interfaces interfaces;

  /** The names of the variables that were read. */
  final Set<String> variables = new HashSet<>();

  private final List<Axes> files;
  private final Settings settings;
  private final RunColumns columns;
  private final Finder.Match ofInterfaces;
  private final double[] zi;
  private final Map<Field, double[]> fields;

  FileHeights(
      Vertical vertical, List<Axes> files, Settings settings, RunColumns columns, Notes notes) {
    this.files = files;
    this.settings = settings;
    this.columns = columns;
    boolean flat = vertical == Vertical.ANELASTIC;
    int width = flat ? 1 : columns.count();
    ofInterfaces = required("zi", "the heights of the layers' interfaces");
    double[] stored = read("zi", ofInterfaces, "m", width);
    Limits.check("the number of layers", stored.length / width - 1L, 2, Limits.LEVELS);
    boolean bottomFirst = stored[0] < stored[stored.length - width];
    zi = bottomFirst ? reversed(stored, width) : stored;
    Optional<Finder.Match> ofLayers = find("z", files, settings);
    double[] z =
        ofLayers
            .map(match -> layers("z", match, "m", width, 1, bottomFirst))
            .orElseGet(
                () ->
                    IntStream.range(width, zi.length)
                        .mapToDouble(n -> (zi[n] + zi[n - width]) / 2)
                        .toArray());
    if (ofLayers.isEmpty()) {
      notes.add(
          "There is no z, so each layer is taken to lie midway between its interfaces; --var z=NAME gives the model's own.");
    }
    String origin =
        ofLayers.map(match -> match.variable().name() + " and ").orElse("")
            + ofInterfaces.variable().name();
    if (flat) {
      double[] rho =
          layers("rho", required("rho", "the density of each layer"), "kg m-3", 1, 1, bottomFirst);
      Optional<double[]> rhoi =
          find("rhoi", files, settings)
              .map(match -> layers("rhoi", match, "kg m-3", 1, 0, bottomFirst));
      fields = Map.of();
      interfaces =
          new Interfaces(
              inFile(() -> new AnelasticLevels(z, zi, rho, rhoi.orElse(null))),
              bottomFirst,
              origin);
    } else {
      fields = inFile(() -> LayerHeights.fields(z, zi, columns::place));
      interfaces = new Interfaces(new HeightLevels(z.length / width), bottomFirst, origin);
    }
  }

  /** The kind of layers that files show which have neither ak and bk nor dp, if any. */
  static Optional<Vertical> shownBy(List<Axes> files, Finder finder, Settings settings) {
    if (find("zi", files, settings).isEmpty()) {
      return Optional.empty();
    }
    return find("rho", files, settings)
        .filter(rho -> longDimensions(rho).size() == 1)
        .map(rho -> Vertical.ANELASTIC)
        .or(() -> finder.find(InputQuantity.RHO).stream().findFirst().map(rho -> Vertical.HEIGHT));
  }

  private static Optional<Finder.Match> find(String label, List<Axes> files, Settings settings) {
    Optional<Setting> chosen = settings.get("var." + label);
    Optional<Finder.Match> found =
        chosen.map(name -> List.of(name.text())).orElseGet(() -> Lookup.get(NAMES, label)).stream()
            .flatMap(
                name ->
                    files.stream()
                        .flatMap(
                            axes ->
                                axes
                                    .file()
                                    .variable(name)
                                    .map(v -> new Finder.Match(axes, v, Optional.empty()))
                                    .stream()))
            .findFirst();
    if (found.isEmpty()
        && chosen.filter(name -> !name.text().equalsIgnoreCase("none")).isPresent()) {
      throw chosen
          .get()
          .bad(
              "there is no variable "
                  + Text.quote(chosen.get().text())
                  + " in "
                  + FileLayout.names(files));
    }
    return found;
  }

  private Finder.Match required(String label, String meaning) {
    return find(label, files, settings)
        .orElseThrow(
            () ->
                new BadInputException(
                    FileLayout.names(files)
                        + ": there is no "
                        + label
                        + ", "
                        + meaning
                        + "; name it with --var "
                        + label
                        + "=NAME"));
  }

  private static List<Dimension> longDimensions(Finder.Match match) {
    return match.variable().dimensions().stream().filter(d -> d.length() > 1).toList();
  }

  /** A variable with {@code fewer} levels than there are interfaces, from the top. */
  private double[] layers(
      String label, Finder.Match match, String si, int width, int fewer, boolean bottomFirst) {
    double[] values = read(label, match, si, width);
    if (values.length != zi.length - fewer * width) {
      throw match
          .axes()
          .bad(
              match.variable(),
              "must have "
                  + (zi.length / width - fewer)
                  + " levels, since "
                  + ofInterfaces.variable().name()
                  + " has "
                  + zi.length / width);
    }
    return bottomFirst ? reversed(values, width) : values;
  }

  /** In SI units and the file's order of levels, with {@code width} values for each. */
  private double[] read(String label, Finder.Match match, String si, int width) {
    Axes axes = match.axes();
    Variable variable = match.variable();
    variables.add(variable.name());
    String spelled =
        settings
            .get("units." + label)
            .map(Setting::text)
            .or(() -> variable.attributes().text("units"))
            .orElse(si);
    ParsedUnits units =
        ParsedUnits.parse(spelled)
            .filter(ParsedUnits.of(si)::isLike)
            .orElseThrow(
                () ->
                    axes.bad(
                        variable,
                        "has the units "
                            + Text.quote(spelled)
                            + ", which cannot be converted to "
                            + si
                            + "; if they are wrong, give --units "
                            + label
                            + "=UNITS"));
    double[] values;
    if (longDimensions(match).size() == 1) {
      values =
          LayerHeights.spread(
              Packing.readOn(axes.file(), variable, longDimensions(match), Limits.LEVELS + 1),
              width);
    } else if (width == columns.count()) {
      values = byColumn(axes, variable);
    } else {
      throw axes.bad(
          variable,
          "must have one value for each level, since the layers are anelastic; if they are not, give --vertical height");
    }
    return Arrays.stream(values).map(units::toSi).toArray();
  }

  /** Refuses heights that change, which a tool or a model may have written for every time. */
  private double[] byColumn(Axes axes, Variable variable) {
    Map<DimensionRole, Integer> positions = axes.positions(variable);
    ColumnPlacement placement = ColumnPlacement.of(axes, variable, columns);
    for (int d = 0; d < variable.rank(); d++) {
      Dimension dimension = variable.dimensions().get(d);
      if (axes.of(dimension).isEmpty()
          && dimension.length() > 1
          && positions.put(DimensionRole.LEV, d) != null) {
        throw axes.bad(variable, "must have one dimension of levels, beside those of the columns");
      }
    }
    long levels =
        Optional.ofNullable(positions.get(DimensionRole.LEV))
            .map(d -> variable.dimensions().get(d).length())
            .orElse(1L);
    Limits.check(
        "the number of levels of " + Text.quote(variable.name()), levels, 2, Limits.LEVELS + 1);
    Source source = new Source(axes, variable, positions, columns, placement, (int) levels, false);
    double[] first = source.read(0, 1, 0, 1).field(0, 0);
    for (int time = 0; time < source.length(DimensionRole.TIME); time++) {
      for (int boundary = 0; boundary < source.length(DimensionRole.BOUNDARY); boundary++) {
        int differs =
            Arrays.mismatch(first, source.read(time, 1, boundary, 1).field(time, boundary));
        if (differs >= 0) {
          throw source.bad(
              "changes at time index "
                  + time
                  + ", "
                  + source.place(differs)
                  + ", but the layers' heights must be fixed; layers that move need dp");
        }
      }
    }
    return Arrays.stream(first).map(source.packing::value).toArray();
  }

  private static double[] reversed(double[] values, int width) {
    int last = values.length / width - 1;
    return IntStream.range(0, values.length)
        .mapToDouble(n -> values[(last - n / width) * width + n % width])
        .toArray();
  }

  private <T> T inFile(Supplier<T> checked) {
    return new Setting(ofInterfaces.axes().file().name(), "").as(text -> checked.get());
  }

  /** The fields that are the same in every snapshot. */
  Map<Field, double[]> fields() {
    return fields;
  }

  /** The surface altitude, which must agree with the files' own if they have one. */
  double[] ground(Optional<double[]> zs) {
    if (!fields.isEmpty()) {
      return inFile(() -> LayerHeights.ground(zi, columns.count(), zs, columns::place));
    }
    if (zs.filter(given -> Arrays.stream(given).distinct().count() > 1).isPresent()) {
      throw ofInterfaces.axes().file().bad("has terrain in zs, but anelastic layers are flat");
    }
    return new double[columns.count()];
  }
}
