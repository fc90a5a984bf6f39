package org.msebudget.archive.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** A folder for results. Files are made aside and moved in once all are whole. */
public final class OutputFolder {
  /** Writes files into a folder. */
  public interface Contents {
    void writeTo(Path folder) throws IOException;
  }

  private final Path path;
  private final List<String> names;
  private final boolean force;

  /**
   * Creates the folder, or refuses it before any work is done.
   *
   * @param names all that a result may consist of; the last is moved in last, and marks it as whole
   */
  public OutputFolder(Path path, List<String> names, boolean force) {
    this.path = path;
    this.names = names;
    this.force = force;
    requireFree();
    try {
      Files.delete(Files.createTempDirectory(Files.createDirectories(path), ".partial"));
    } catch (IOException e) {
      String why = Files.isRegularFile(path) ? "it is a file" : Text.oneLine(e.toString());
      throw new BadInputException(
          "cannot write to the folder " + Text.quote(path.toString()) + ": " + why, e);
    }
  }

  public Path path() {
    return path;
  }

  private void requireFree() {
    Optional<String> taken =
        names.stream().filter(name -> Files.exists(path.resolve(name))).findFirst();
    if (taken.isPresent() && !force) {
      throw new BadInputException(
          Text.quote(path.toString())
              + " already holds "
              + taken.get()
              + "; choose another folder, or add --force");
    }
  }

  /**
   * Replaces any earlier result as a whole, so that none of its files passes for a part of this
   * one.
   */
  public void fill(Contents contents) {
    try {
      Path partial = Files.createTempDirectory(path, ".partial");
      try {
        contents.writeTo(partial);
        List<String> made =
            names.stream().filter(name -> Files.exists(partial.resolve(name))).toList();
        for (String name : made) {
          try (FileChannel file =
              FileChannel.open(partial.resolve(name), StandardOpenOption.WRITE)) {
            file.force(true);
          }
        }
        requireFree();
        for (int n = names.size() - 1; n >= 0; n--) {
          Files.deleteIfExists(path.resolve(names.get(n)));
        }
        for (String name : made) {
          Files.move(partial.resolve(name), path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        try (Stream<Path> left = Files.list(partial)) {
          for (Path file : left.toList()) {
            Files.delete(file);
          }
        }
        Files.delete(partial);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write to " + Text.quote(path.toString()) + ": " + e.getMessage(), e);
    }
  }
}
