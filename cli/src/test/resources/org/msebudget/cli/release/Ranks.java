import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Patch;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/**
 * {@link Model} with what format 2 added, written against that release. A run named mesh... is on a
 * mesh, and gives its layers' thickness. A run with nodes in its name has two ranks without halos,
 * each on a connection of its own. The second connection spools to {@code SPOOL-2}.
 */
public class Ranks extends Model {
  static final int[] ALL_ROWS = {0, 60};
  static final int SIZE = ALL_ROWS[1] * COLUMNS;

  final boolean mesh;
  final List<int[]> owned;

  /** A job that starts from a checkpoint shares the columns out in another way. */
  Ranks(List<Shim> nodes, String id, int firstStep) {
    mesh = id.startsWith("mesh");
    boolean split = id.contains("nodes");
    int cut = SIZE * (firstStep == 0 ? 60 : 45) / 100;
    owned = split ? List.of(range(0, cut), range(cut, SIZE)) : List.of(range(0, SIZE));
    RunSettings settings = settings(id);
    if (mesh) {
      // A Fibonacci spiral from south to north.
      settings
          .mesh(
              IntStream.range(0, SIZE)
                  .mapToDouble(n -> Math.toDegrees(StrictMath.asin((2 * n + 1.0) / SIZE - 1)))
                  .toArray(),
              IntStream.range(0, SIZE).mapToDouble(n -> n * 137.50776405 % 360).toArray())
          .layers(LAYERS, 100);
    } else {
      onGrid(settings, ALL_ROWS[1]);
    }
    settings.composite("column_water=20,60,8");
    for (int rank = 0; rank < owned.size(); rank++) {
      double[] altitude = cut(wave(ALL_ROWS, 0, 1, 0, 400, 400), rank);
      Patch patch = split ? Patch.columns(owned.get(rank), altitude) : Patch.wholeGrid(altitude);
      patch.landFraction(cut(wave(ALL_ROWS, 0, 1, 1, 0.5, 0.5), rank));
      runs.add(nodes.get(rank).open(settings, patch));
    }
  }

  public static void main(String[] args) throws Exception {
    try (Shim first = connect(args[0], Path.of(args[1]));
        Shim second = connect(args[0], Path.of(args[1] + "-2"))) {
      play(
          args,
          (id, step) ->
              id.matches("(mesh|nodes).*")
                  ? new Ranks(List.of(first, second), id, step)
                  : new Model(first, id));
    }
  }

  @Override
  void parts(int rank, int step, int first, int end) {
    for (int part = first; part < end && rank < owned.size(); part++) {
      if (part < BOUNDARIES) {
        Map<Field, double[]> state = new EnumMap<>(state(step, part, ALL_ROWS, 0));
        if (mesh) {
          double[] ps = state.get(Field.PS);
          state.put(
              Field.DP,
              IntStream.range(0, LAYERS * SIZE)
                  .mapToDouble(n -> (ps[n % SIZE] - 100) * (n / SIZE + 1) / 6)
                  .toArray());
        }
        state.replaceAll((field, values) -> cut(values, rank));
        runs.get(rank).snapshot(step, part, state);
      } else {
        Map<Flux, double[]> fluxes = fluxes(step, ALL_ROWS);
        fluxes.replaceAll((flux, values) -> cut(values, rank));
        runs.get(rank).fluxes(step, fluxes);
      }
    }
  }

  /** A rank's columns of a field, one layer after another. */
  double[] cut(double[] field, int rank) {
    int[] columns = owned.get(rank);
    return IntStream.range(0, field.length / SIZE * columns.length)
        .mapToDouble(n -> field[n / columns.length * SIZE + columns[n % columns.length]])
        .toArray();
  }

  static int[] range(int first, int end) {
    return IntStream.range(first, end).toArray();
  }
}
