package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.snapshots.layout.Steps.Sheet;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity.Shape;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Settings;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.time.Timeline;

/** A run as its files lay it out. Making one reads headers and coordinates, and no field. */
public final class FileLayout {
  final List<Axes> files;
  final RunCoordinates frame;
  final Contents contents;
  final Steps steps;
  final Optional<FileHeights> heights;
  private final Map<Sheet, List<InputVariable>> sheets = new LinkedHashMap<>();

  public FileLayout(List<Dataset> datasets, Settings settings, Notes notes) {
    FileDeclaration declaration = new FileDeclaration(datasets, settings, notes);
    boolean plane = PlaneFinder.isPlane(datasets, declaration, settings);
    declaration.noteConstants(!plane, notes);
    Optional<MeshFile> mesh = plane ? Optional.empty() : MeshFinder.ofRun(datasets, settings);
    mesh.flatMap(MeshFile::note).ifPresent(notes::add);
    Optional<RunColumns> onMesh = mesh.map(RunColumns::of);
    files =
        datasets.stream()
            .map(file -> plane ? Axes.onPlane(file, settings) : new Axes(file, settings, onMesh))
            .toList();
    Boundaries boundaries = new Boundaries(declaration.schemes(), settings);
    Finder finder = new Finder(files, boundaries, settings, notes);
    Map<Axes, Interfaces> own = new LinkedHashMap<>();
    Vertical vertical = vertical(declaration, finder, settings);
    Optional<Interfaces> found =
        vertical == Vertical.PRESSURE ? layers(finder, own, settings) : Optional.empty();
    new MissingQuantities(files, finder, declaration.constants())
        .refuseAny(
            Contents.required(declaration, vertical),
            found.isPresent() || vertical != Vertical.PRESSURE);
    RunColumns columns =
        onMesh.orElseGet(
            () ->
                RunColumns.of(
                    plane
                        ? PlaneFinder.find(finder, declaration, notes)
                        : axesOfTemperature(finder)));
    if (!plane) {
      refuseOptionsOfPlane(declaration, settings, notes);
    }
    heights =
        found.isPresent()
            ? Optional.empty()
            : Optional.of(new FileHeights(vertical, files, settings, columns, notes));
    Interfaces interfaces = found.orElseGet(() -> heights.orElseThrow().interfaces);
    RunGrid grid =
        new RunGrid(
            columns,
            mesh,
            OwnAreas.find(files, columns, mesh, settings, notes),
            declaration.constants().radius());
    Processing.note(datasets, interfaces.levels().topPressure(1e5), notes);
    frame = new RunCoordinates(declaration, boundaries, grid, interfaces, own, settings, notes);
    contents =
        new Contents(
            files, finder, frame, heights.map(layers -> layers.variables).orElse(Set.of()));
    gatherSheets();
    TimeStamps.align(sheets, declaration.stepSeconds(), notes);
    steps = new Steps(sheets.keySet(), declaration.stepSeconds(), notes);
  }

  private static Grid axesOfTemperature(Finder finder) {
    Finder.Match temperature = finder.find(InputQuantity.T).get(0);
    return temperature.axes().plane(temperature.variable()).grid;
  }

  /** A file's own attribute may mean something else, and gets only a note. */
  private static void refuseOptionsOfPlane(FileDeclaration run, Settings settings, Notes notes) {
    for (Option option : List.of(Option.PERIODIC, Option.WINDS)) {
      run.get(option)
          .filter(given -> !given.text().equalsIgnoreCase("A"))
          .ifPresent(
              given -> {
                BadInputException idle =
                    given.bad(
                        "holds only for a plane. On a sphere, winds are read as lying at the centres, unless they have both faces as WRF's do");
                if (settings.get(option).isPresent()) {
                  throw idle;
                }
                notes.add(idle.getMessage() + ".");
              });
    }
  }

  /** By the user's word; else pressure, unless the files have heights and no other layers. */
  private Vertical vertical(FileDeclaration run, Finder finder, Settings settings) {
    return run.word(Option.VERTICAL)
        .map(word -> Vertical.valueOf(word.toUpperCase(Locale.ROOT)))
        .or(
            () ->
                FileHeights.shownBy(files, finder, settings)
                    .filter(
                        shown ->
                            settings.get(Option.AK).isEmpty()
                                && finder.find(InputQuantity.DP).isEmpty()
                                && (files.stream().anyMatch(VerticalCoordinate::hasHeightFormula)
                                    || new Coefficients(
                                            files.stream().map(Axes::file).toList(), settings)
                                        .find()
                                        .isEmpty())))
        .orElse(Vertical.PRESSURE);
  }

  /** The first file, and how many follow. */
  static String names(List<Axes> files) {
    int more = files.size() - 1;
    return files.get(0).file().name()
        + (more == 0 ? "" : " and " + more + (more == 1 ? " more file" : " more files"));
  }

  private Optional<Interfaces> layers(Finder finder, Map<Axes, Interfaces> own, Settings settings) {
    Optional<Interfaces> hybrid =
        Interfaces.given(settings).or(() -> agreedInterfaces(own, settings));
    Thicknesses thicknesses = new Thicknesses(files, finder, settings);
    if (hybrid.isEmpty()) {
      files.forEach(
          axes ->
              VerticalCoordinate.requireNoOtherKind(
                  axes, !finder.find(InputQuantity.DP).isEmpty()));
    }
    return hybrid.isEmpty() || thicknesses.areAskedFor() ? thicknesses.find(hybrid) : hybrid;
  }

  private Optional<Interfaces> agreedInterfaces(Map<Axes, Interfaces> own, Settings settings) {
    files.forEach(VerticalCoordinate::requireNoHeightFormula);
    files.forEach(
        axes ->
            new Coefficients(List.of(axes.file()), settings)
                .find()
                .ifPresent(found -> own.put(axes, found)));
    if (own.isEmpty()) {
      // With a file for each variable, ak and bk lie apart.
      new Coefficients(files.stream().map(Axes::file).toList(), settings)
          .find()
          .ifPresent(found -> own.put(files.get(0), found));
    }
    if (own.isEmpty()) {
      return Optional.empty();
    }
    Map.Entry<Axes, Interfaces> first = own.entrySet().iterator().next();
    own.forEach(
        (axes, other) -> {
          if (!other.matches(first.getValue())) {
            throw axes.file()
                .bad(
                    other.origin()
                        + " give other levels than those of "
                        + first.getKey().file().name());
          }
        });
    return Optional.of(first.getValue());
  }

  private void gatherSheets() {
    Map<List<Object>, Sheet> byTimes = new HashMap<>();
    List<InputVariable> all = contents.inputs.values().stream().flatMap(List::stream).toList();
    for (InputVariable input : all) {
      if (input.quantity().shape() != Shape.FIXED) {
        Sheet sheet = byTimes.computeIfAbsent(timesKey(input), key -> sheet(input.source()));
        sheets.computeIfAbsent(sheet, key -> new ArrayList<>()).add(input);
      }
    }
    // A fixed field joins the times of its file if it has them, and adds none to the run.
    for (InputVariable input : all) {
      Sheet sheet = byTimes.get(timesKey(input));
      if (input.quantity().shape() == Shape.FIXED && sheet != null) {
        sheets.computeIfAbsent(sheet, key -> new ArrayList<>()).add(input);
      }
    }
  }

  private static List<Object> timesKey(InputVariable input) {
    return List.of(input.source().file, input.source().dimension(DimensionRole.TIME));
  }

  private Sheet sheet(Source source) {
    if (source.dimension(DimensionRole.TIME).isEmpty() && source.axes.hasSeveralTimes()) {
      throw source.bad("has no time dimension: it is on " + source.variable.shape());
    }
    return new Sheet(
        source.file,
        Times.read(
            source.axes,
            source.dimension(DimensionRole.TIME),
            declaration().stepSeconds(),
            frame.settings(),
            frame.notes()));
  }

  /** Every place that holds a quantity at a boundary of the index-th step; there may be copies. */
  List<Slab> slabs(int index, InputQuantity quantity, int boundary) {
    List<Slab> slabs = new ArrayList<>();
    for (Steps.Entry entry : steps.at(index)) {
      for (InputVariable input : sheets.getOrDefault(entry.sheet(), List.of())) {
        for (int n = 0; input.quantity() == quantity && n < input.boundaries().size(); n++) {
          if (input.boundaries().get(n) == boundary) {
            slabs.add(new Slab(input, entry.timeIndex(), n));
          }
        }
      }
    }
    return slabs;
  }

  public FileDeclaration declaration() {
    return frame.declaration();
  }

  public RunGrid grid() {
    return frame.grid();
  }

  public Levels levels() {
    return frame.levels();
  }

  public Timeline timeline() {
    return steps.timeline;
  }

  /** The numbers of the steps present, ascending from 0. */
  public long[] steps() {
    return steps.numbers();
  }

  /** The fields of a snapshot, each with the quantities that add up to it. */
  public Map<Field, List<InputQuantity>> fields() {
    return contents.fields;
  }

  /** The names of the fluxes, standard and named. */
  public Set<String> fluxes() {
    return contents.fluxes.sums.keySet();
  }
}
