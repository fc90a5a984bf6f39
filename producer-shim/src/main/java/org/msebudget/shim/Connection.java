package org.msebudget.shim;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.msebudget.avro.TileOpened;
import org.msebudget.shim.publish.Admission;
import org.msebudget.shim.publish.Nodes;
import org.msebudget.shim.publish.OpenPatch;
import org.msebudget.shim.publish.PatchRun;
import org.msebudget.shim.publish.RunTiles;
import org.msebudget.shim.publish.RunWatch;
import org.msebudget.shim.publish.Sink;

/** Turns the public API's settings into the pipeline's, and owns the way to the broker. */
final class Connection implements Shim {
  private final Sink sink;
  private final Admission admission;
  private final RunWatch watch;
  private final Nodes nodes;
  private final int threads;
  private final AtomicBoolean closed = new AtomicBoolean();

  Connection(Sink sink, Admission admission, RunWatch watch, int threads) {
    this.watch = watch;
    this.sink = sink;
    this.admission = admission;
    this.threads = threads;
    nodes = new Nodes(threads);
  }

  @Override
  public Run open(RunSettings settings, Patch patch) {
    Run run = begin(settings, patch);
    // Other publishers and commands look for the opening, so it must not wait for a batch to fill.
    sink.flush();
    return run;
  }

  private Run begin(RunSettings settings, Patch patch) {
    OpenPatch open = settings.checked(patch);
    if (settings.replaces) {
      sink.awaitLeftovers();
      admission.replace(open);
    }
    boolean rerun = admission.isRerun(open);
    Optional<RunTiles> shared = admission.tilesToShare(open);
    if (shared.isPresent()) {
      return nodes.open(
          open, shared.get(), opening -> watch.open(opening, rerun, sink, settings.warnings));
    }
    List<TileOpened> openings = admission.admit(open);
    Sink watched = watch.open(openings.get(0), rerun, sink, settings.warnings);
    return new PatchRun(open, openings, watched, threads);
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    nodes.close();
    watch.close();
    admission.close();
    sink.close();
  }
}
