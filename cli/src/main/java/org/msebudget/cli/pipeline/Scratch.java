package org.msebudget.cli.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.msebudget.archive.export.TemporaryFolder;

/** A command's {@link TemporaryFolder}, under TMPDIR if that is set. */
public record Scratch(Path path) implements AutoCloseable {
  public static Scratch create() {
    return within(usualParent(), "; set TMPDIR");
  }

  /** TMPDIR, or the system's folder for temporary files. */
  public static Path usualParent() {
    String chosen = System.getenv("TMPDIR");
    return Path.of(
        chosen == null || chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen);
  }

  /** One that lies in this folder, whatever TMPDIR says. */
  public static Scratch within(Path parent) {
    return within(parent, "");
  }

  private static Scratch within(Path parent, String advice) {
    try {
      return new Scratch(TemporaryFolder.create(parent, "msebudget-").path());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder in " + parent + advice, e);
    }
  }

  @Override
  public void close() {
    new TemporaryFolder(path).close();
  }
}
