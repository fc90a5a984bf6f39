package org.msebudget.cli.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder, under TMPDIR if that is set, which is deleted on closing. */
public record Scratch(Path path) implements AutoCloseable {
  public static Scratch create() {
    String chosen = System.getenv("TMPDIR");
    return within(
        Path.of(chosen == null || chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen),
        "; set TMPDIR");
  }

  /** One that lies in this folder, whatever TMPDIR says. */
  public static Scratch within(Path parent) {
    return within(parent, "");
  }

  private static Scratch within(Path parent, String advice) {
    try {
      return new Scratch(Files.createTempDirectory(parent, "msebudget-"));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder in " + parent + advice, e);
    }
  }

  @Override
  public void close() {
    try (Stream<Path> all = Files.walk(path)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot delete " + path + ": " + e.getMessage(), e);
    }
  }
}
