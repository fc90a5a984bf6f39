package org.msebudget.archive.export;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A folder that is deleted when it is closed or the process exits. If the process is killed, the
 * next one that makes such a folder in the same place deletes it. A folder is in use for as long as
 * its process holds the lock on a file in it.
 */
public record TemporaryFolder(Path path) implements AutoCloseable {
  /** It names the machine, since a shared file system may not show locks to other machines. */
  private static final String LOCK = ".in-use-on-" + machine();

  /** This process must not try their locks: closing any channel to a file gives up its lock. */
  private static final Map<Path, FileChannel> OWN = new ConcurrentHashMap<>();

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> OWN.keySet().forEach(TemporaryFolder::tryDelete)));
  }

  /** Makes a folder whose name starts with {@code prefix}. */
  public static synchronized TemporaryFolder create(Path parent, String prefix) throws IOException {
    Path path = Files.createTempDirectory(parent.toRealPath(), prefix);
    // The file gets its name once it is locked, so that nobody finds it free.
    Path unnamed = Files.createFile(path.resolve(LOCK + ".new"));
    FileChannel lock = FileChannel.open(unnamed, StandardOpenOption.WRITE);
    OWN.put(path, lock);
    if (takes(lock)) {
      Files.move(unnamed, path.resolve(LOCK));
      deleteAbandoned(parent.toRealPath(), prefix, Files.getOwner(path));
    }
    return new TemporaryFolder(path);
  }

  private static String machine() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip().replace('/', '_');
    } catch (IOException notLinux) {
      return "this-machine";
    }
  }

  private static boolean takes(FileChannel file) {
    try {
      return file.tryLock() != null;
    } catch (IOException noLocksHere) {
      return false;
    }
  }

  private static void deleteAbandoned(Path parent, String prefix, UserPrincipal user) {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, prefix + "*")) {
      for (Path folder : folders) {
        if (!OWN.containsKey(folder) && isAbandoned(folder, user)) {
          tryDelete(folder);
        }
      }
    } catch (IOException e) {
      // A folder may allow writing and not listing.
    }
  }

  private static boolean isAbandoned(Path folder, UserPrincipal user) {
    try {
      if (!Files.isDirectory(folder, NOFOLLOW_LINKS) || !Files.getOwner(folder).equals(user)) {
        return false;
      }
      try (FileChannel file =
          FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE, NOFOLLOW_LINKS)) {
        return takes(file);
      }
    } catch (IOException notOneOfThese) {
      return false;
    }
  }

  /** Deletes all but the lock's file, so that what a failure leaves is still known as abandoned. */
  private static void empty(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.sorted(Comparator.reverseOrder()).toList()) {
        if (!file.equals(folder) && !file.equals(folder.resolve(LOCK))) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  private static void delete(Path folder) throws IOException {
    empty(folder);
    FileChannel lock = OWN.remove(folder);
    if (lock != null) {
      // On NFS, a file that is open keeps its folder from being deleted.
      lock.close();
    }
    Files.deleteIfExists(folder.resolve(LOCK));
    Files.deleteIfExists(folder);
  }

  private static void tryDelete(Path folder) {
    try {
      delete(folder);
    } catch (IOException | UncheckedIOException e) {
      // The next folder that is made beside it brings another try.
    }
  }

  @Override
  public void close() {
    try {
      if (Files.exists(path)) {
        delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot delete " + path + ": " + e.getMessage(), e);
    }
  }
}
