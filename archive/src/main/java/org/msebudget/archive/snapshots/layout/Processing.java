package org.msebudget.archive.snapshots.layout;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.core.Text;

/** Notes what tools have done to the files that makes leaks of its own. */
final class Processing {
  private static final Pattern REGRIDDING =
      Pattern.compile(
          "(?i)\\b(remap(?:y?con2?|bil|bic|nn|dis|laf|mean|avg)?(?=,)|ncremap|fregrid|xesmf"
              + "|ESMF_Regrid\\w*|sp2gpl?|gridboxmean|intgridbil)\\b|--(?:rgr_)?map(?:_fl|_file)?[= ]");
  private static final Pattern CHOICE_OF_LAYERS =
      Pattern.compile("-d +i?lev(?:el)?,|\\bsellev(?:el|idx),");

  private static final Pattern AVERAGING = Pattern.compile("\\bnc(ra|wa|ea|es)\\b|(mean|avg)[ ,]");

  /** Few models have their top below 10 hPa. */
  private static final double LOWEST_USUAL_TOP_PA = 1000;

  private Processing() {}

  /** Takes the pressure at the top of the highest layer, Pa. */
  static void note(List<Dataset> files, double top, Notes notes) {
    inHistory(files, REGRIDDING)
        .or(
            () ->
                files.stream()
                    .flatMap(
                        f ->
                            Stream.of("regrid_method", "map_file")
                                .filter(a -> f.attributes().text(a).isPresent()))
                    .findFirst())
        .ifPresent(
            word ->
                notes.add(
                    "The files' history shows regridding ("
                        + word
                        + "). Regridding makes leaks of its own, since it averages temperature,"
                        + " humidity and surface pressure apart, and energy is their product. Judge"
                        + " leaks on the model's own grid."));
    files.stream()
        .filter(Dataset::isOfOneRank)
        .findFirst()
        .ifPresent(
            file ->
                notes.add(
                    file.name()
                        + " holds one rank's part of the grid, and is read as a region; give the files of all ranks for the whole."));
    if (top > LOWEST_USUAL_TOP_PA || (top > 0 && inHistory(files, CHOICE_OF_LAYERS).isPresent())) {
      notes.add(
          "The top is at "
              + Text.number(top / 100)
              + " hPa, so layers may be cut off. What a scheme does above the top shows as a leak;"
              + " give all of the model's layers.");
    }
  }

  /** NCO's ncrcat marks all that it joins as means over time, even the times themselves. */
  static boolean hasFalseMeans(Dataset file) {
    String history = file.attributes().word("history");
    return history.contains("ncrcat")
        && !AVERAGING.matcher(history).find()
        && file.variables().stream()
            .anyMatch(
                v ->
                    DimensionRole.TIME.isMarkedOn(v)
                        && v.attributes().text("cell_methods").isPresent()
                        && v.attributes().text("bounds").isEmpty());
  }

  private static Optional<String> inHistory(List<Dataset> files, Pattern sought) {
    return files.stream()
        .flatMap(file -> sought.matcher(file.attributes().text("history").orElse("")).results())
        .map(found -> found.group().replaceFirst("[= ]$", ""))
        .findFirst();
  }
}
