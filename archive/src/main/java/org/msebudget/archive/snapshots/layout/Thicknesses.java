package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/** Layers whose mass is given at each boundary, as {@code dp}, under a lid at {@code ptop}. */
final class Thicknesses {
  private static final Pattern PLAIN_NAME = Pattern.compile("(?i)dp(_\\w+|\\d+)?");

  private final List<Axes> files;
  private final Finder finder;
  private final Settings settings;

  Thicknesses(List<Axes> files, Finder finder, Settings settings) {
    this.files = files;
    this.finder = finder;
    this.settings = settings;
  }

  /**
   * Whether they take the place of ak and bk where both are given. Many files have a thickness as a
   * diagnostic, so it takes the user's word, or the plain layout's dp and ptop.
   */
  boolean areAskedFor() {
    Optional<Setting> chosen = settings.get("var.dp");
    if (chosen.isPresent()) {
      return !chosen.get().text().equalsIgnoreCase("none");
    }
    return files.stream()
            .flatMap(axes -> axes.file().variables().stream())
            .anyMatch(v -> PLAIN_NAME.matcher(v.name()).matches())
        && finder.findsAtBoundaries(InputQuantity.DP)
        && top().isPresent();
  }

  /** Takes the levels of ak and bk, if there are any, for their lid and their order. */
  Optional<Interfaces> find(Optional<Interfaces> hybrid) {
    return finder.find(InputQuantity.DP).stream()
        .findFirst()
        .map(
            dp -> {
              double top =
                  top()
                      .or(() -> hybrid.map(found -> found.levels().top()))
                      .orElseThrow(
                          () ->
                              dp.axes()
                                  .bad(
                                      dp.variable(),
                                      "gives the layers' mass, but there is no ptop, the pressure at the top of the highest layer;"
                                          + " put a line like 'ptop = 0' in a file for --config, in Pa, or name its variable with --var ptop=NAME"));
              int layers = layers(dp);
              Levels levels =
                  new Setting(dp.axes().file().name(), "")
                      .as(text -> Levels.ofThickness(layers, top));
              return new Interfaces(
                  levels, hybrid.map(Interfaces::bottomFirst).orElse(false), dp.variable().name());
            });
  }

  private static int layers(Finder.Match dp) {
    List<Dimension> all = dp.variable().dimensions();
    List<Dimension> unknown =
        all.stream().filter(d -> d.length() > 1 && dp.axes().of(d).isEmpty()).toList();
    Dimension layers =
        Optional.ofNullable(dp.axes().positions(dp.variable()).get(DimensionRole.LEV))
            .map(all::get)
            .or(() -> unknown.stream().findFirst().filter(only -> unknown.size() == 1))
            .orElseThrow(
                () ->
                    dp.axes()
                        .bad(
                            dp.variable(),
                            "must have a dimension of layers; name it with --var lev=NAME"));
    return (int) Math.min(layers.length(), Integer.MAX_VALUE);
  }

  private Optional<Double> top() {
    List<Dataset> datasets = files.stream().map(Axes::file).toList();
    return settings
        .get(Option.PTOP)
        .map(Setting::number)
        .or(() -> new Coefficients(datasets, settings).lid())
        .or(
            () ->
                GlobalAttributes.of(Option.PTOP, datasets).stream()
                    .findFirst()
                    .map(Setting::number));
  }
}
