package org.msebudget.archive.snapshots;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.netcdf.OpenFiles;
import org.msebudget.archive.snapshots.layout.Description;
import org.msebudget.archive.snapshots.layout.FileLayout;
import org.msebudget.archive.snapshots.layout.Notes;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.Tolerance;
import org.msebudget.core.time.Timeline;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;

/**
 * The snapshot files of one run, as a model would hand them over: in SI units, south first, top
 * first, and from longitude 0 if they go round the globe. For one thread at a time. Whatever is
 * wrong with them is a {@link BadInputException} that names the file, the variable and the place.
 */
public final class SnapshotFiles implements AutoCloseable {
  /** The most values in one Java array. */
  private static final long LARGEST_FIELD = Integer.MAX_VALUE - 8;

  /** Fields' worth of memory that reading and converting one field takes beside it. */
  private static final int SCRATCH_FIELDS = 2;

  private final OpenFiles files;
  private final Notes notes = new Notes();
  private final FileLayout layout;

  private final String name;
  private final long boundaryBytes;
  private final long heapBytes;

  private final @Nullable StepReader reader;

  private SnapshotFiles(OpenFiles files, List<Path> paths, Settings settings, long heapBytes) {
    this.files = files;
    this.heapBytes = heapBytes;

    // Sorted, so that the order in which they are given decides nothing.
    List<Path> sorted = paths.stream().distinct().sorted().toList();
    name = Text.oneLine(sorted.get(0).toString());
    layout = new FileLayout(files.openJoined(sorted), settings, notes);
    long columns = layout.grid().size();
    long values = columns * layout.levels().count();
    if (values > LARGEST_FIELD) {
      throw new BadInputException(
          name
              + ": a field has "
              + values
              + " values, and the limit for files is "
              + LARGEST_FIELD
              + "; couple the model in patches (docs/coupling.md)");
    }
    long state =
        Double.BYTES
            * values
            * layout.fields().keySet().stream().filter(f -> f != Field.PS).count();
    boundaryBytes =
        state + Double.BYTES * (SCRATCH_FIELDS * values + layout.fluxes().size() * columns);
    if (boundaryBytes > heapBytes) {
      reader = null;
      notes.add("No value has been checked: " + tooLarge() + ".");
      return;
    }
    // The rest of the heap is the broker's and the topology's.
    reader =
        new StepReader(layout, state * layout.declaration().schemes().boundaries() < heapBytes / 4);
    if (!reader.windsAtEveryBoundary()) {
      if (layout.declaration().energy().totalLeaks()) {
        throw new BadInputException(
            name
                + ": leak_energy = total counts each scheme's kinetic energy, but the winds are given only beside the dynamical core; write them at every boundary, or set leak_energy = static");
      }
      if (layout.declaration().gradients()) {
        notes.add("Winds are given only beside the dynamical core, so there is no kinetic energy.");
      }
    }
    reader.check(0);
    declared();
  }

  /** Refuses settings that contradict each other, as opening the run would. */
  private RunSpec declared() {
    return new Setting(name, "").as(text -> settings("files").spec(patch()));
  }

  /** Checks the headers, coordinates, units and times of all files, and the first step's values. */
  public static SnapshotFiles open(List<Path> paths, ReadOptions options) {
    return open(paths, options, Runtime.getRuntime().maxMemory());
  }

  static SnapshotFiles open(List<Path> paths, ReadOptions options, long heapBytes) {
    if (paths.isEmpty()) {
      throw new BadInputException("no snapshot file is given");
    }
    Settings settings = Settings.ofFiles();
    options.config().ifPresent(settings::withConfig);
    settings.withFlags(options.settings());
    OpenFiles files = new OpenFiles();
    try {
      return new SnapshotFiles(files, paths, settings, heapBytes);
    } catch (RuntimeException e) {
      files.close();
      throw e;
    } catch (OutOfMemoryError e) {
      files.close();
      throw new BadInputException(
          Text.oneLine(
              paths.get(0)
                  + ": Java has too little memory to read it; raise its heap with MSEBUDGET_JAVA_OPTS=-Xmx..."),
          e);
    }
  }

  private String tooLarge() {
    long gigabytes = ((2 * boundaryBytes) >> 30) + 1;
    return "one boundary takes "
        + (boundaryBytes >> 20)
        + " MiB, and Java may use "
        + (heapBytes >> 20)
        + "; raise that with MSEBUDGET_JAVA_OPTS=-Xmx"
        + gigabytes
        + "g";
  }

  private StepReader reader() {
    if (reader == null) {
      throw new BadInputException(name + ": " + tooLarge());
    }
    return reader;
  }

  /** Whether one boundary fits in Java's heap. If not, the files can be described and no more. */
  public boolean fitsInMemory() {
    return reader != null;
  }

  /** All that the files and the config file declare of the run. */
  public RunSettings settings(String runId) {

    Rounding rounding = reader().rounding();
    Timeline time = timeline();
    RunSettings settings =
        layout
            .grid()
            .declareIn(new RunSettings(runId))
            .time(time.calendar().cfName(), time.format(0), time.stepSeconds())
            .fields(reader().fields().toArray(Field[]::new))
            .fluxes(
                layout.fluxes().stream()
                    .flatMap(flux -> SchemeFlux.standard(flux).stream())
                    .toArray(Flux[]::new))
            .rounding(
                rounding.temperature(),
                rounding.humidity(),
                rounding.surfacePressure(),
                rounding.flux());
    Levels levels = layout.levels();
    if (levels instanceof HybridLevels) {
      settings.levels(levels.ak(), levels.bk());
    } else if (levels instanceof AnelasticLevels flat) {
      settings.anelastic(flat.z(), flat.zi(), flat.rho(), flat.rhoi().orElse(null));
    } else if (levels instanceof HeightLevels) {
      settings.heights(levels.count());
    } else {
      settings.layers(levels.count(), levels.top());
    }
    layout.declaration().applyTo(settings::set);
    return reader().windsAtEveryBoundary() ? settings.kineticEnergy() : settings;
  }

  /** The whole grid, with its land fraction where that is given. */
  public Patch patch() {
    Patch patch = Patch.wholeGrid(reader().surfaceAltitude());
    return reader().landFraction().map(patch::landFraction).orElse(patch);
  }

  /** The times of the steps, of which step 0 is the files' first. */
  public Timeline timeline() {
    return layout.timeline();
  }

  /** The numbers of the steps that the files hold, ascending. */
  public long[] steps() {
    return layout.steps();
  }

  /** Checks all of the index-th of {@link #steps}, and then hands it over as {@code step}. */
  public void publish(int index, Run run, long step) {
    reader().publish(index, run, step);
  }

  /** Checks all of the index-th of {@link #steps}, as publishing it would. */
  public void check(int index) {
    reader().check(index);
  }

  /** What was assumed or left out that a user should know, a sentence or two each. */
  public List<String> notes() {
    return notes.all();
  }

  /** How the files are read, with the notes, as lines for people. */
  public String describe() {
    Description description = new Description(layout);
    description.add(
        "tolerance",
        layout
            .declaration()
            .get(Option.TOLERANCE)
            .map(given -> given.text() + " W m-2, by " + given.origin())
            .orElseGet(this::defaultTolerance));
    notes().forEach(note -> description.add("note", note));
    return description.toString();
  }

  private String defaultTolerance() {
    if (reader == null) {
      return "not known";
    }
    Tolerance energy = Tolerance.of(declared(), Law.ENERGY);
    return Text.number(energy.limit())
        + " W m-2"
        + (energy.widened() ? ", widened to the rounding of the stored values" : "")
        + (energy.tooWide() ? ", and too wide to call the run closed" : "");
  }

  @Override
  public void close() {
    files.close();
  }
}
