import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/**
 * A user's model, written against format 1: {@code Model BROKER SPOOL ACTION...}. It has two
 * patches, and 20 steps of six hours from 29 January. Its fields are waves, so every scheme leaks.
 *
 * <p>{@code RUN:FIRST:end} takes the steps from FIRST on and closes the run. {@code RUN:FIRST:N}
 * stops within step N, which one patch has finished and the other has half done; {@code RUN:on}
 * goes on from there to the end, and {@code RUN:on:N} to another such stop. {@code wait:FILE} waits
 * until that file exists.
 */
public class Model {
  static final int STEPS = 20, COLUMNS = 30, LAYERS = 3, BOUNDARIES = 5, HALF = 3;

  final List<Run> runs = new ArrayList<>();
  int[][] bands;
  int stoppedIn;

  Model() {}

  /** A run named compare... has profiles. The others have three tiles of the largest size. */
  Model(Shim shim, String id) {
    boolean compare = id.startsWith("compare");
    int rows = compare ? 18 : 126;
    bands = new int[][] {{0, rows * 2 / 3}, {rows * 2 / 3, rows / 3}};
    RunSettings settings = onGrid(settings(id), rows);
    if (compare) {
      settings.compareOn(30000, 60000, 85000);
    }
    for (int[] band : bands) {
      Patch patch =
          Patch.withHalo(band[0], 0, band[1], COLUMNS, wave(band, 1, 1, 0, 400, 400))
              .landFraction(wave(band, 0, 1, 1, 0.5, 0.5))
              .region("box", wave(band, 0, 1, 2, 0.5, 0.4));
      runs.add(shim.open(settings, patch));
    }
  }

  static RunSettings settings(String id) {
    return new RunSettings(id)
        .time("noleap", "2001-01-29", 21600)
        .constants(287, 1004, 2.5e6, 3.34e5, 9.81, 6.371e6)
        .fields(Field.QI, Field.QL, Field.OMEGA)
        .fluxes(fluxes(0, new int[2]).keySet().toArray(Flux[]::new));
  }

  static RunSettings onGrid(RunSettings settings, int rows) {
    return settings
        .grid(
            IntStream.range(0, rows).mapToDouble(j -> 180 * (j + 0.5) / rows - 90).toArray(),
            IntStream.range(0, COLUMNS).mapToDouble(i -> 12.0 * i).toArray())
        .levels(new double[] {100, 15000, 8000, 0}, new double[] {0, 0.2, 0.6, 1});
  }

  public static void main(String[] args) throws Exception {
    try (Shim shim = connect(args[0], Path.of(args[1]))) {
      play(args, (id, step) -> new Model(shim, id));
    }
  }

  static Shim connect(String broker, Path spool) {
    return Shim.builder(broker).spool(spool, 1 << 30).connect();
  }

  /** {@code open} takes a run's id and the first step of the job. */
  static void play(String[] args, BiFunction<String, Integer, Model> open) throws Exception {
    Map<String, Model> stopped = new HashMap<>();
    for (String action : List.of(args).subList(2, args.length)) {
      String[] words = action.split(":");
      if (words[0].equals("wait")) {
        while (!Files.exists(Path.of(words[1]))) {
          Thread.sleep(50);
        }
        continue;
      }
      boolean on = words[1].equals("on");
      int first = on ? stopped.get(words[0]).finishStep() : Integer.parseInt(words[1]);
      Model model = on ? stopped.get(words[0]) : open.apply(words[0], first);
      if (words.length == 2 || words[2].equals("end")) {
        model.finishFrom(first);
      } else {
        model.stopIn(first, Integer.parseInt(words[2]));
        stopped.put(words[0], model);
      }
    }
  }

  void stopIn(int first, int step) {
    steps(first, step);
    parts(1, step, 0, HALF);
    parts(0, step, 0, BOUNDARIES + 1);
    stoppedIn = step;
  }

  /** Finishes the step in which it stopped, and returns the next. */
  int finishStep() {
    parts(1, stoppedIn, HALF, BOUNDARIES + 1);
    return stoppedIn + 1;
  }

  void finishFrom(int first) {
    steps(first, STEPS);
    runs.forEach(Run::close);
  }

  void steps(int first, int end) {
    for (int step = first; step < end; step++) {
      parts(0, step, 0, BOUNDARIES + 1);
      parts(1, step, 0, BOUNDARIES + 1);
    }
  }

  /** The parts of a step are its boundaries, and then its fluxes. */
  void parts(int patch, int step, int first, int end) {
    for (int part = first; part < end; part++) {
      if (part < BOUNDARIES) {
        runs.get(patch).snapshot(step, part, state(step, part, bands[patch], 1));
      } else {
        runs.get(patch).fluxes(step, fluxes(step, bands[patch]));
      }
    }
  }

  /** A step does not quite start where the last ended, so the gap is not 0. */
  static Map<Field, double[]> state(int step, int boundary, int[] band, int halo) {
    double time = 0.41 * step + 0.1 * boundary;
    return Map.of(
        Field.T, wave(band, halo, LAYERS, time, 260, 3),
        Field.QV, wave(band, halo, LAYERS, time + 1, 4e-3, 1e-3),
        Field.QI, wave(band, halo, LAYERS, time + 2, 5e-5, 3e-5),
        Field.QL, wave(band, halo, LAYERS, time + 3, 5e-5, 2e-5),
        Field.U, wave(band, halo, LAYERS, time + 4, 5, 15),
        Field.V, wave(band, halo, LAYERS, time + 5, 0, 8),
        Field.OMEGA, wave(band, halo, LAYERS, time + 6, 0, 0.1),
        Field.PS, wave(band, halo, 1, 0.3 * (step + boundary / 4), 95000, 300));
  }

  static Map<Flux, double[]> fluxes(int step, int[] band) {
    return new EnumMap<>(
        Map.of(
            Flux.HFLS, wave(band, 0, 1, step, 80, 40),
            Flux.HFSS, wave(band, 0, 1, step + 1, 20, 15),
            Flux.RAD, wave(band, 0, 1, step + 2, -100, 30),
            Flux.PR, wave(band, 0, 1, step + 3, 4e-5, 2e-5),
            Flux.PRSN, wave(band, 0, 1, step + 4, 4e-6, 3e-6),
            Flux.DISSIPATION, wave(band, 0, 1, step + 5, 2, 1),
            Flux.TRACER_CONVERGENCE, wave(band, 0, 1, step + 6, 0, 50)));
  }

  /** It has no symmetry, so that one column alone has the worst leak. */
  static double[] wave(int[] band, int halo, int layers, double phase, double mean, double size) {
    double[] values = new double[layers * (band[1] + 2 * halo) * (COLUMNS + 2 * halo)];
    int n = 0;
    for (int k = 0; k < layers; k++) {
      for (int j = band[0] - halo; j < band[0] + band[1] + halo; j++) {
        for (int i = -halo; i < COLUMNS + halo; i++) {
          double angle = phase + 0.7 * k + 0.113 * j + 0.217 * Math.floorMod(i, COLUMNS);
          values[n++] = mean + size * StrictMath.sin(angle) * (1 - 0.003 * (j + 1));
        }
      }
    }
    return values;
  }
}
