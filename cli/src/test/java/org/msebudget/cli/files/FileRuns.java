package org.msebudget.cli.files;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.snapshots.ReadOptions;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.avro.CheckStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.FilePublisher;
import org.msebudget.core.run.Law;
import org.msebudget.schemas.Statuses;

/** Takes snapshot files through one broker and topology, as {@code run} does. */
final class FileRuns implements AutoCloseable {
  private final Batch batch =
      new Batch(
          Optional.empty(),
          1,
          Set.of(),
          Long.MAX_VALUE,
          new Progress(new PrintWriter(Writer.nullWriter())));
  private int runs;

  /** Settings are written as {@code var.T=temp}. */
  RunResults run(Path file, String... settings) {
    Map<String, String> byKey =
        Arrays.stream(settings)
            .map(s -> s.split("=", 2))
            .collect(Collectors.toMap(s -> s[0], s -> s[1]));
    return run(file, new ReadOptions(Optional.empty(), byKey));
  }

  RunResults run(Path file, ReadOptions options) {
    String id = "run" + runs++;
    try (SnapshotFiles files = SnapshotFiles.open(List.of(file), options)) {
      new FilePublisher(files, id, files.settings(id))
          .publish(batch.pipeline().cluster(), batch::keepPace);
      return batch.finish(id);
    }
  }

  /** The verdicts on energy, water and mass, such as {@code closed leaking closed}. */
  static String verdicts(RunResults run) {
    return Stream.of(Law.ENERGY, Law.WATER, Law.MASS)
        .map(law -> Statuses.law(run.status(), law).getStatus())
        .collect(Collectors.joining(" "));
  }

  static CheckStatus check(RunResults run, Law law, String scheme) {
    return Statuses.law(run.status(), law).getChecks().stream()
        .filter(check -> check.getScheme().equals(scheme))
        .findAny()
        .orElseThrow();
  }

  /** The size of a law's worst leak in any scheme, column and step, W m-2. */
  static double worst(RunResults run, Law law) {
    return Statuses.law(run.status(), law).getChecks().stream()
        .filter(check -> check.getWorst() != null)
        .mapToDouble(check -> Math.abs(check.getWorst().getValue()))
        .max()
        .orElseThrow();
  }

  @Override
  public void close() {
    batch.close();
  }
}
