package org.msebudget.cli.testing;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** A toy model on four patches, coupled through the public API. It has four steps a day. */
public final class ToyHost implements AutoCloseable {
  private final ToyRun toy;
  private final List<Tile> patches;
  private final List<Run> runs;
  private double warming;
  private int failing = -1;

  public ToyHost(Shim shim, String id) {
    this(shim, toy(id));
  }

  public ToyHost(Shim shim, ToyRun toy) {
    this(shim, toy, settings -> settings);
  }

  public ToyHost(Shim shim, ToyRun toy, UnaryOperator<RunSettings> options) {
    this(shim, toy, options, toy.spec().grid().rows() / 2, toy.spec().grid().cols() / 2);
  }

  /** On patches of at most this size. */
  public ToyHost(Shim shim, ToyRun toy, UnaryOperator<RunSettings> options, int rows, int cols) {
    this.toy = toy;
    RunSpec spec = toy.spec();
    RunSettings settings =
        new RunSettings(spec.id())
            .grid(spec.grid().latitudes(), spec.grid().longitudes())
            .levels(spec.levels().ak(), spec.levels().bk())
            .time(
                spec.timeline().calendar().cfName(),
                spec.timeline().format(0),
                spec.timeline().stepSeconds())
            .fields(spec.fields().toArray(Field[]::new))
            .fluxes(spec.fluxes().toArray(Flux[]::new));
    patches = spec.grid().whole().split(rows, cols);
    runs =
        patches.stream()
            .map(
                p ->
                    shim.open(
                        options.apply(settings),
                        Patch.withHalo(
                                p.row(), p.col(), p.rows(), p.cols(), toy.cut(toy.zs(), p, true))
                            .landFraction(toy.cut(toy.landFraction(), p, false))))
            .toList();
  }

  public static ToyRun toy(String id) {
    Specs specs = new Specs();
    specs.id = id;
    specs.grid = Specs.globe(12, 16);
    return new ToyRun(specs.build(), 1);
  }

  /** Makes it another history of the same planet. */
  public ToyHost warmer(double kelvin) {
    warming = kelvin;
    return this;
  }

  /** From now on, the top layer's T is NaN in this column; or with -1, in none. */
  public ToyHost failingIn(int column) {
    failing = column;
    return this;
  }

  /** Steps from {@code first} up to, but without, {@code end}. */
  public ToyHost steps(long first, long end) {
    for (long step = first; step < end; step++) {
      for (int p = 0; p < patches.size(); p++) {
        for (int b = 0; b < toy.spec().schemes().boundaries(); b++) {
          Map<Field, double[]> state = toy.state(step, b);
          Arrays.setAll(
              state.get(Field.T), n -> n == failing ? Double.NaN : state.get(Field.T)[n] + warming);
          Tile patch = patches.get(p);
          state.replaceAll((field, values) -> toy.cut(values, patch, true));
          runs.get(p).snapshot(step, b, state);
        }
        runs.get(p).fluxes(step, toy.fluxes(step, patches.get(p)));
      }
    }
    return this;
  }

  @Override
  public void close() {
    runs.forEach(Run::close);
  }

  /** Publishes a whole run with nothing in its way, and exports it. */
  public static Path undisturbed(String address, String id, long steps, Path out) {
    try (Shim shim = Shim.connect(address);
        ToyHost host = new ToyHost(shim, id)) {
      host.steps(0, steps);
    }
    return export(address, id, out);
  }

  public static Path export(String address, String id, Path out) {
    Cli.run(
            "export",
            "--bootstrap-server",
            address,
            "--run",
            id,
            "--out",
            out,
            "--wait",
            "--write-steps")
        .ok();
    return out;
  }
}
