package org.msebudget.cli.page;

import java.io.IOException;
import java.nio.file.Path;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;

/** `msebudget serve` in a process of its own, on free ports. */
final class Served implements AutoCloseable {
  final String url;
  final String broker;
  private final Background process;

  Served(Path folder) throws IOException {
    process =
        new Background(
            Cli.process("serve", "--data-dir", folder, "--broker-port", 0, "--http-port", 0));
    url = process.await("Page: +(http\\S+/)");
    broker = process.await("Broker: +(\\S+:\\d+)\\s");
  }

  @Override
  public void close() throws IOException {
    process.close();
  }
}
