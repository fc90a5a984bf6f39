package org.msebudget.cli.coupling;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.TestBroker;

/** Real sidecars on one broker, with their sockets and the results in one folder. */
record Sidecars(Path folder, TestBroker broker) {
  Path socket(String name) {
    return folder.resolve(name);
  }

  Background start(String name, int idleSeconds) throws Exception {
    Background started =
        new Background(
            Cli.process(
                "shim",
                "--socket=" + socket(name),
                "--spool-dir=" + folder.resolve(name + ".spool"),
                "--exit-when-idle=" + idleSeconds,
                "--bootstrap-server=" + broker.address()));
    started.await("Socket: ");
    return started;
  }

  /** Of the sidecar that this test has started on a socket. */
  long pid(String name) throws Exception {
    for (ProcessHandle child : ProcessHandle.current().children().toList()) {
      String line = Files.readString(Path.of("/proc", "" + child.pid(), "cmdline"));
      if (line.contains("--socket=" + socket(name))) {
        return child.pid();
      }
    }
    throw new AssertionError("no sidecar at " + name);
  }

  Path export(String run) {
    return results("out-" + run, List.of("export", "--run", run, "--wait"));
  }

  /** What the command run makes of a file, once. */
  Path byRun(Path file, String... options) {
    List<String> words = Stream.concat(Stream.of("run", "" + file), Stream.of(options)).toList();
    Path out = folder.resolve("by-run-" + file.getFileName());
    return Files.exists(out) ? out : results("" + out.getFileName(), words);
  }

  private Path results(String name, List<String> words) {
    Path out = folder.resolve(name);
    Stream<String> more =
        Stream.of("--out=" + out, "--write-steps", "--bootstrap-server=" + broker.address());
    Cli.run(Stream.concat(words.stream(), more).toArray()).ok();
    return out;
  }
}
