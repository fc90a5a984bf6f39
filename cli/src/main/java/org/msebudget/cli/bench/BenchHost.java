package org.msebudget.cli.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Limits;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;

/** The {@link Workload} on a latitude-longitude grid or a mesh, whole or in ranks without halos. */
public final class BenchHost implements AutoCloseable {
  /** As in CAM. */
  private static final int CHUNK = 16;

  /** Where the host's columns lie. */
  public enum Columns {
    LATITUDE_LONGITUDE,
    CUBED_SPHERE
  }

  private final int cols;
  private final int rows;
  private final int layers;
  private final @Nullable CubedSphere mesh;
  private final int columns;

  /** Each rank's columns; empty if one patch has the whole grid. */
  private final List<int[]> ranks = new ArrayList<>();

  private final List<Workload> workloads = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();

  /** With no ranks, one patch has the whole grid. Otherwise they are dealt shuffled chunks. */
  public BenchHost(int cols, int rows, int layers, Columns kind, int rankCount) {
    this.cols = cols;
    this.rows = rows;
    this.layers = layers;
    mesh = kind == Columns.CUBED_SPHERE ? new CubedSphere(cols * rows) : null;
    columns = mesh == null ? cols * rows : mesh.columns();
    List<Integer> starts =
        new ArrayList<>(IntStream.iterate(0, n -> n < columns, n -> n + CHUNK).boxed().toList());
    Limits.check("--ranks", rankCount, 0, Math.min(starts.size(), Limits.PATCHES));
    Collections.shuffle(starts, new Random(1));
    for (int rank = 0; rank < rankCount; rank++) {
      ranks.add(
          IntStream.iterate(rank, n -> n < starts.size(), n -> n + rankCount)
              .map(starts::get)
              .flatMap(start -> IntStream.range(start, Math.min(columns, start + CHUNK)))
              .toArray());
      workloads.add(new Workload(ranks.get(rank).length, 1, layers));
    }
    if (ranks.isEmpty()) {
      workloads.add(whole());
    }
  }

  private Workload whole() {
    return mesh == null ? new Workload(cols, rows, layers) : new Workload(columns, 1, layers);
  }

  private RunSettings settings(String id) {
    RunSettings settings = workloads.get(0).settings(id);
    return mesh == null ? Workload.onGlobe(settings, cols, rows) : mesh.declareIn(settings);
  }

  /** Opens the run on every rank. Closing the host closes it. */
  void open(Shim shim, String id) {
    RunSettings settings = settings(id);
    for (int rank = 0; rank < workloads.size(); rank++) {
      Workload own = workloads.get(rank);
      Patch patch =
          ranks.isEmpty()
              ? Patch.wholeGrid(own.surfaceAltitude())
              : Patch.columns(ranks.get(rank), own.surfaceAltitude());
      runs.add(shim.open(settings, patch.landFraction(own.landFraction())));
    }
  }

  /** Moves the model to its next step. */
  void advance() {
    workloads.forEach(Workload::advance);
  }

  /** Hands the step over, with the ranks side by side as in a sidecar. */
  void handOver(long step) {
    IntStream.range(0, runs.size())
        .parallel()
        .forEach(
            rank -> {
              for (int b = 0; b <= Workload.SCHEMES; b++) {
                runs.get(rank).snapshot(step, b, workloads.get(rank).state(b));
              }
              runs.get(rank).fluxes(step, workloads.get(rank).fluxes());
            });
  }

  /** Each column's moist static energy at a boundary of the current step, J m-2. */
  double[] energy(int boundary) {
    double[] energy = new double[columns];
    for (int rank = 0; rank < workloads.size(); rank++) {
      double[] own = workloads.get(rank).energy(boundary);
      for (int n = 0; n < own.length; n++) {
        energy[ranks.isEmpty() ? n : ranks.get(rank)[n]] = own[n];
      }
    }
    return energy;
  }

  /** Adds the timings of the whole grid's arrays without the pipeline. They need more memory. */
  public void timeAlone(ObjectNode report) {
    Workload whole = ranks.isEmpty() ? workloads.get(0) : whole();
    whole.advance();
    RunSpec spec = settings("alone").spec(Patch.wholeGrid(whole.surfaceAltitude()));
    Reduction reduction =
        mesh == null
            ? new Reduction(spec, spec.grid().whole(), 1)
            : Reduction.ofMesh(spec, mesh.build().neighbourhood(), 1);
    report.put("columns", columns);
    report.put(
        "state_bytes_per_step", Peers.arrays(whole).stream().mapToLong(a -> 8L * a.length).sum());
    report.put("reduction_seconds_per_step", Peers.reduction(whole, spec, reduction));
    report.put("copy_seconds_per_step", Peers.copy(whole));
    if (mesh != null) {
      report.put("mesh_seconds", Peers.median(mesh::build));
    }
  }

  @Override
  public void close() {
    runs.forEach(Run::close);
  }
}
