package org.msebudget.cli.pipeline;

import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.msebudget.archive.results.Results;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;

/** Runs from start to end, on a pipeline that lasts as long as the command. */
public final class Batch implements AutoCloseable {
  private final Progress progress;
  private final Scratch scratch = Scratch.create();
  private final Pipeline pipeline;
  private final Results results;
  private final Pace pace;

  /**
   * Starts the pipeline; a broker of its own keeps every record of the topics in {@code keepWhole}.
   */
  public Batch(Optional<Cluster> given, int partitions, Set<Topic> keepWhole, Progress progress) {
    this.progress = progress;
    try {
      progress.show(() -> given.isPresent() ? "connecting to Kafka" : "starting Kafka");
      pipeline = Pipeline.temporary(given, scratch.path(), partitions, keepWhole);
    } catch (RuntimeException e) {
      scratch.close();
      throw e;
    }
    results = new Results(pipeline.cluster());
    pace = new Pace(pipeline, progress);
  }

  public Pipeline pipeline() {
    return pipeline;
  }

  /** Shows what the publisher is doing, and holds it back while the topology is far behind. */
  public void keepPace(Supplier<String> doing) {
    pace.keep(doing);
  }

  /** Whether publishers should wait for the topology. Throws if that has stopped. */
  public boolean isBehind() {
    return pace.isBehind();
  }

  /** Waits for the topology to finish what has been published of a run. */
  public RunResults finish(String id) {
    results.awaitEnd(
        id,
        status -> {
          pipeline.service().requireAlive();
          progress.show(
              () -> "processed " + status.map(RunStatus::getStepsDone).orElse(0L) + " steps");
        });
    return results.run(id);
  }

  @Override
  public void close() {
    try (scratch;
        pipeline;
        pace) {
      results.close();
    }
  }
}
