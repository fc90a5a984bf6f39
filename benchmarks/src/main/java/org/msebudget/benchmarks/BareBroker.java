package org.msebudget.benchmarks;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.pipeline.Scratch;

/**
 * Starts and stops the broker as {@code run} does, with nothing between: the peer for start-up
 * time.
 */
public final class BareBroker {
  private BareBroker() {}

  public static void main(String[] args) {
    try (Scratch scratch = Scratch.create()) {
      Logs.start(new PrintWriter(System.err, true, StandardCharsets.UTF_8));
      Logs.toFile(scratch.path().resolve(Logs.FILE));
      EmbeddedBroker.start(scratch.path().resolve("kafka")).close();
      Logs.finish();
    }
    System.exit(0);
  }
}
