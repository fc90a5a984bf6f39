package org.msebudget.shim;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.shim.publish.Admission;
import org.msebudget.shim.publish.OpenPatch;
import org.msebudget.shim.publish.PatchRun;
import org.msebudget.shim.publish.RunWatch;
import org.msebudget.shim.publish.Sink;

/** Turns the public API's settings into the pipeline's, and owns the way to the broker. */
final class Connection implements Shim {
  private final Sink sink;
  private final Admission admission;
  private final RunWatch watch;
  private final int threads;

  Connection(Sink sink, Admission admission, RunWatch watch, int threads) {
    this.watch = watch;
    this.sink = sink;
    this.admission = admission;
    this.threads = threads;
  }

  @Override
  public Run open(RunSettings settings, Patch patch) {
    RunSpec spec = settings.spec(patch);
    Map<String, double[]> fractions = new LinkedHashMap<>();
    if (patch.landFraction != null) {
      fractions.put(Regions.LAND_FRACTION, patch.landFraction);
    }
    patch.regions.forEach((name, mask) -> fractions.put(Regions.MASK + name, mask));
    Tile owned = patch.owned == null ? spec.grid().whole() : patch.owned;
    OpenPatch open =
        new OpenPatch(spec, owned, patch.owned == null ? 0 : 1, patch.surfaceAltitude, fractions);
    if (settings.replaces) {
      sink.awaitLeftovers();
      admission.replace(open);
    }
    boolean rerun = admission.isRerun(open);
    List<TileOpened> openings = admission.admit(open);
    Sink watched = watch.open(openings.get(0), rerun, sink, settings.warnings);
    return new PatchRun(open, openings, watched, threads);
  }

  @Override
  public void close() {
    watch.close();
    admission.close();
    sink.close();
  }
}
