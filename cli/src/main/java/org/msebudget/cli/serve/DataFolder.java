package org.msebudget.cli.serve;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.cli.console.Halt;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** The folder of one {@code serve}, which holds a lock on it. */
public final class DataFolder implements AutoCloseable {
  private final Path path;
  private final Path lockFile;
  private final FileChannel lock;
  private final @Nullable Object lockIdentity;

  /** Creates and locks it, or says why it cannot be used. */
  public DataFolder(Path path) throws IOException {
    this.path = path;
    lockFile = path.resolve("lock");
    try {
      Files.createDirectories(path);
      lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lockIdentity = identity(lockFile);
    } catch (IOException e) {
      throw new BadInputException("cannot use " + quoted() + " as --data-dir: " + e, e);
    }
    if (lock.tryLock() == null) {
      lock.close();
      throw new BadInputException(
          "another `msebudget serve` is using " + quoted() + "; give each its own --data-dir");
    }
  }

  private static @Nullable Object identity(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  /** Why it can no longer be used, if it has been removed, emptied or replaced. */
  Optional<String> loss() {
    try {
      if (Objects.equals(lockIdentity, identity(lockFile))) {
        return Optional.empty();
      }
    } catch (NoSuchFileException e) {
      // That is the loss.
    } catch (IOException e) {
      // A file system that falters may come back, and Kafka reports one that does not.
      return Optional.empty();
    }
    return Optional.of(Halt.removed(path));
  }

  private String quoted() {
    return Text.quote(path.toString());
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
