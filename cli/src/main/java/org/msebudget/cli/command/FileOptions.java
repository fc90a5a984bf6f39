package org.msebudget.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.snapshots.ReadOptions;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The snapshot files of a command, and the options that settle how they are read. */
final class FileOptions {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "NetCDF snapshot files of one run, in any order (docs/snapshot-files.md).")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Settings that the files lack, such as schemes and time_step_seconds.")
  private @Nullable Path config;

  @Option(
      names = "--var",
      paramLabel = "QUANTITY=NAME",
      description =
          "The variable that holds a quantity, as in T=temp; one for each boundary, joined by"
              + " commas; species that add up, as in qi=CLDICE+SNOWQM; or none.")
  private List<String> variables = new ArrayList<>();

  @Option(
      names = "--units",
      paramLabel = "QUANTITY=UNITS",
      description = "A quantity's units, where the file's are missing or wrong, as in ps=hPa.")
  private List<String> units = new ArrayList<>();

  @Option(
      names = "--positive",
      paramLabel = "FLUX=up|down",
      description = "The direction in which the file counts a flux as positive.")
  private List<String> directions = new ArrayList<>();

  @Option(
      names = "--boundaries",
      paramLabel = "LABEL,...",
      description = "The words that mark each boundary, in order, in file or variable names.")
  private @Nullable String boundaries;

  @Option(
      names = "--levels",
      paramLabel = "top-first|bottom-first",
      description = "The order of the fields' layers, if it is not that of ak and bk.")
  private @Nullable String levels;

  @Option(
      names = "--mesh",
      paramLabel = "FILE",
      description =
          "The model's mesh, as SCRIP, UGRID, MPAS, GEOS or CF write it, where the snapshots lack it.")
  private @Nullable Path mesh;

  @Option(
      names = "--no-gradients",
      description = "Leave out the terms that need neighbouring columns; then no winds are needed.")
  private boolean noGradients;

  @Option(
      names = "--accumulated",
      description =
          "Fluxes in J m-2, kg m-2 or m are totals over the step that starts at their time.")
  private boolean accumulated;

  @Option(
      names = "--allow-implausible",
      description = "Accept values outside Earth's range, as for another planet.")
  private boolean implausible;

  /** The files as they were given. */
  List<Path> files() {
    return List.copyOf(files);
  }

  SnapshotFiles open() {
    Map<String, String> settings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    putPairs("var", variables, settings);
    putPairs("units", units, settings);
    putPairs("positive", directions, settings);
    if (boundaries != null) {
      settings.put("boundaries", boundaries);
    }
    if (levels != null) {
      settings.put("levels", levels);
    }
    if (mesh != null) {
      settings.put("mesh", mesh.toString());
    }
    if (noGradients) {
      settings.put("gradients", "no");
    }
    if (accumulated) {
      settings.put("accumulated", "true");
    }
    if (implausible) {
      settings.put("allow-implausible", "true");
    }
    return SnapshotFiles.open(files, new ReadOptions(Optional.ofNullable(config), settings));
  }

  private static void putPairs(String option, List<String> pairs, Map<String, String> settings) {
    for (String pair : pairs) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException(
            "--" + option + " takes QUANTITY=VALUE, not " + Text.quote(pair));
      }
      String earlier = settings.put(option + "." + sides[0].strip(), sides[1]);
      if (earlier != null && !earlier.equals(sides[1])) {
        throw new BadInputException("--" + option + " is given twice for " + Text.quote(sides[0]));
      }
    }
  }
}
