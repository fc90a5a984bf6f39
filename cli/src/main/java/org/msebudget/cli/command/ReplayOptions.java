package org.msebudget.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.recording.Recording;
import org.msebudget.archive.recording.ReplayPlan;
import org.msebudget.archive.snapshots.MaskFile;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Box;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.option.Settings;
import org.msebudget.core.run.RunDraft;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;
import org.msebudget.schemas.Descriptions;
import picocli.CommandLine.Option;

/** What a replay takes of a recording, and what it changes. */
final class ReplayOptions {
  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "The first day, or time, in the run's calendar.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "The last day, included; or the time at which to stop.")
  private @Nullable String to;

  @Option(
      names = "--partial",
      description =
          "Replay what is left of a cut, damaged or expired run, with the rest listed as missing.")
  private boolean partial;

  @Option(
      names = "--region",
      paramLabel = "NAME=S,N,W,E",
      description = "Area means over a box, as in warm_pool=-10,10,60,180.")
  private List<String> boxes = new ArrayList<>();

  @Option(
      names = "--mask",
      paramLabel = "NAME=FILE[:VARIABLE]",
      description = "Area means over a region given by a NetCDF field on the run's grid, 0 to 1.")
  private List<String> masks = new ArrayList<>();

  ReplayPlan plan(Recording recording, String id, Settings flags) {
    RunSpec original = Descriptions.spec(recording.description());
    RunDraft draft = RunDraft.of(original).id(id);
    flags.applyTo(draft::set);
    RunSpec changed = draft.spec();

    Map<String, double[]> regions = new LinkedHashMap<>();

    boxes.forEach(
        text ->
            addRegion(
                "--region",
                text,
                value -> box(value).mask(recording.geography().cells()),
                regions));
    masks.forEach(
        text ->
            addRegion(
                "--mask",
                text,
                value -> mask(value, original.grid(), recording.geography().cells()),
                regions));

    Timeline timeline = original.timeline();
    long first = from == null ? 0 : timeline.stepFrom(timeline.calendar().parse(from));
    long end = Long.MAX_VALUE;
    if (to != null) {
      long wholeDay = to.strip().matches("[\\d-]+") ? ModelCalendar.DAY_MILLIS : 0;
      end = timeline.stepFrom(timeline.calendar().parse(to) + wholeDay);
    }
    ReplayPlan plan =
        new ReplayPlan(recording, Descriptions.describe(changed), regions, first, end, partial);
    if (changed.kineticEnergy() && !original.kineticEnergy()) {
      throw new BadInputException(
          changed.energy().totalLeaks()
              ? "--leak-energy total needs winds at every boundary, which this run did not give; set leak_energy = total in the model"
              : "--compare needs winds at every boundary, which this run did not give; set kinetic_energy = yes in the model");
    }
    return plan;
  }

  private static void addRegion(
      String option, String text, Function<String, double[]> read, Map<String, double[]> regions) {
    try {
      String[] sides = text.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException("it must start with NAME=");
      }
      double[] mask = read.apply(sides[1]);
      if (Arrays.stream(mask).noneMatch(share -> share > 0)) {
        throw new BadInputException("no column of the grid is in it");
      }
      if (regions.put(sides[0], mask) != null) {
        throw new BadInputException("that name is given twice");
      }
    } catch (BadInputException e) {
      throw new BadInputException(option + " " + Text.quote(text) + ": " + e.getMessage(), e);
    }
  }

  private static Box box(String text) {
    String[] words = text.split(",", -1);
    if (words.length != 4
        || !Arrays.stream(words)
            .allMatch(word -> word.strip().matches("[+-]?(\\d+\\.?\\d*|\\.\\d+)"))) {
      throw new BadInputException(
          "a box is four numbers, SOUTH,NORTH,WEST,EAST, negative to the south and west");
    }
    double[] edges = Arrays.stream(words).mapToDouble(Double::parseDouble).toArray();
    return new Box(edges[0], edges[1], edges[2], edges[3]);
  }

  private static double[] mask(String text, Grid grid, Cells cells) {
    int colon = text.lastIndexOf(':');
    return colon < 0 || Files.exists(Path.of(text))
        ? MaskFile.read(Path.of(text), null, grid, cells)
        : MaskFile.read(Path.of(text.substring(0, colon)), text.substring(colon + 1), grid, cells);
  }
}
