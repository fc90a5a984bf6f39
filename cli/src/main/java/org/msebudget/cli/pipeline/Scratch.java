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
    Path parent =
        Path.of(chosen == null || chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen);
    try {
      return new Scratch(Files.createTempDirectory(parent, "msebudget-"));
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot make a temporary folder in " + parent + "; set TMPDIR", e);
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
