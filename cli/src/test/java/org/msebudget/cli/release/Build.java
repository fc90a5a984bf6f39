package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.msebudget.cli.testing.Cli;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** One version of the product: a release, or the code under test. */
enum Build {
  FORMAT_1,
  FORMAT_2,
  CURRENT;

  /** The sources of these tests' own programs. Each uses only what its release has. */
  static final Path HOSTS =
      Outside.root().resolve("cli/src/test/resources/org/msebudget/cli/release");

  /** The format version of a release. */
  int format() {
    return Integer.parseInt(name().replace("FORMAT_", ""));
  }

  Path checkout() {
    return this == CURRENT ? Outside.root() : Outside.release(format());
  }

  private String classPath() throws IOException {
    if (this == CURRENT) {
      return System.getProperty("java.class.path");
    }
    try (Stream<Path> jars = Files.list(checkout().resolve("cli/target/lib"))) {
      return jars.map(Path::toString).sorted().collect(Collectors.joining(File.pathSeparator));
    }
  }

  /** One of its commands, as a process. */
  ProcessBuilder process(Object... args) throws IOException {
    return Cli.launch(checkout(), classPath(), args);
  }

  /**
   * Runs one of its commands, which must succeed. Today's has its launcher in the long suite only.
   */
  Command run(Object... args) throws Exception {
    boolean inProcess = this == CURRENT && !Boolean.getBoolean("msebudget.long");
    return (inProcess ? Cli.run(args) : Command.run(process(args))).ok();
  }

  /** Compiles a user's program against its jars. */
  void compile(Path classes, Path... sources) throws IOException {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    String[] words =
        Stream.concat(
                Stream.of("-proc:none", "-cp", classPath(), "-d", classes), Stream.of(sources))
            .map(Object::toString)
            .toArray(String[]::new);
    int status = ToolProvider.getSystemJavaCompiler().run(null, said, said, words);
    assertThat(status).as(said.toString(StandardCharsets.UTF_8)).isZero();
  }

  /** A user's compiled program, on its jars. */
  ProcessBuilder program(Path classes, String main, Object... args) throws IOException {
    return Cli.java(List.of(), classes + File.pathSeparator + classPath(), main, args);
  }

  /** Its sidecar, which has printed {@code Socket: } once it listens. */
  ProcessBuilder sidecar(Path socket, String broker) throws IOException {
    return process(
        "shim", "--socket", socket, "--spool-dir", socket + ".spool", "--bootstrap-server", broker);
  }

  /** Waits for a run to end, and writes its results. */
  Path export(String broker, String run, Path out) throws Exception {
    run(
        "export",
        "--bootstrap-server=" + broker,
        "--run",
        run,
        "--out",
        out,
        "--wait",
        "--write-steps");
    return out;
  }
}
