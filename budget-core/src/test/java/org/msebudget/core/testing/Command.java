package org.msebudget.core.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** A program that has run to its end. */
public record Command(int status, String out, String err) {
  public static Command run(Object... words) throws IOException, InterruptedException {
    return run(new ProcessBuilder(Arrays.stream(words).map(Object::toString).toList()));
  }

  public static Command run(ProcessBuilder builder) throws IOException, InterruptedException {
    Path out = Files.createTempFile("command", ".out");
    Path err = Files.createTempFile("command", ".err");
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(5, TimeUnit.MINUTES)) {
        throw new AssertionError("still running: " + read(out) + read(err));
      }
      return new Command(process.exitValue(), read(out), read(err));
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(out);
      Files.delete(err);
    }
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  /** Asserts an exit status of 0. */
  public Command ok() {
    assertThat(status).as("exit status, after%n%s%s", out, err).isZero();
    return this;
  }
}
