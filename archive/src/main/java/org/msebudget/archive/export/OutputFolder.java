package org.msebudget.archive.export;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * A folder for results. Files are made aside and moved in once all are whole. Only the files that
 * were there when the folder was claimed are ever replaced. If another file has taken one of the
 * names since, the whole result goes into a new folder beside that file.
 */
public final class OutputFolder {
  /** Writes files into a folder. */
  public interface Contents {
    void writeTo(Path folder) throws IOException;
  }

  /** Tells a file from a later one of the same name. */
  private record Version(FileTime modified, long bytes) {}

  private static final String PARTIAL = ".partial";

  private final Path path;
  private final List<String> names;
  private final Map<String, Version> replaceable = new LinkedHashMap<>();
  private Path place;

  /**
   * Claims and creates the folder, or refuses it before any work is done.
   *
   * @param names all that a result may consist of; the last is moved in last, and marks it as whole
   */
  public OutputFolder(Path path, List<String> names, boolean force) {
    this(path, names);
    names.forEach(name -> version(name).ifPresent(found -> replaceable.put(name, found)));
    if (!replaceable.isEmpty() && !force) {
      throw new BadInputException(
          Text.quote(path.toString())
              + " already holds "
              + replaceable.keySet().iterator().next()
              + "; choose another folder, or add --force");
    }
    try {
      TemporaryFolder.create(Files.createDirectories(path), PARTIAL).close();
    } catch (IOException e) {
      String why = Files.isRegularFile(path) ? "it is a file" : Text.oneLine(e.toString());
      throw new BadInputException(
          "cannot write to the folder " + Text.quote(path.toString()) + ": " + why, e);
    }
  }

  private OutputFolder(Path path, List<String> names) {
    this.path = path;
    this.names = names;
    place = path;
  }

  /** A folder for the same kind of result, in which nothing is replaced. */
  public OutputFolder unclaimed(Path other) {
    return new OutputFolder(other, names);
  }

  public Path path() {
    return path;
  }

  /** Where {@link #fill} has put the files. */
  public Path place() {
    return place;
  }

  private Optional<Version> version(String name) {
    try {
      BasicFileAttributes file =
          Files.readAttributes(path.resolve(name), BasicFileAttributes.class, NOFOLLOW_LINKS);
      return Optional.of(new Version(file.lastModifiedTime(), file.size()));
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  /** Deletes the earlier result, so that none of its files passes for a part of this one. */
  public void clear() throws IOException {
    for (int n = names.size() - 1; n >= 0; n--) {
      String name = names.get(n);
      if (version(name).filter(found -> found.equals(replaceable.get(name))).isPresent()) {
        Files.delete(path.resolve(name));
      }
    }
  }

  /** Writes a result in place of any earlier one, and warns if it goes into a new folder. */
  public void fill(Contents contents, Consumer<String> warnings) {
    try (TemporaryFolder partial = TemporaryFolder.create(Files.createDirectories(path), PARTIAL)) {
      contents.writeTo(partial.path());
      List<Path> made = names.stream().map(partial.path()::resolve).filter(Files::exists).toList();
      for (Path whole : made) {
        try (FileChannel file = FileChannel.open(whole, StandardOpenOption.WRITE)) {
          file.force(true);
        }
      }
      clear();
      Optional<String> taken = names.stream().filter(name -> version(name).isPresent()).findFirst();
      if (taken.isPresent()) {
        place = newFolder();
        warnings.accept(
            Text.oneLine(
                path.resolve(taken.get()) + " is left as it is, so the new files go to " + place));
      }
      for (Path file : made) {
        Files.move(file, place.resolve(file.getFileName()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot write to " + Text.quote(path.toString()) + ": " + e.getMessage(), e);
    }
  }

  private Path newFolder() throws IOException {
    for (int number = 1; ; number++) {
      try {
        return Files.createDirectory(path.resolve("msebudget-" + number));
      } catch (FileAlreadyExistsException e) {
        // The next number may be free.
      }
    }
  }
}
