package org.msebudget.shim.sidecar.wire;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.msebudget.core.Text;

/** A ring in a file that only this user can open, mapped for reading. */
public final class MappedRing implements Ring {
  private static final AtomicBoolean COLLECTION_DUE = new AtomicBoolean();

  private final List<ByteBuffer> parts = new ArrayList<>();
  private final int calls;

  /** Maps the file and removes its name, so that the memory goes when both ends do. */
  public MappedRing(String path, int slots, Plan plan, UserPrincipal user) {
    calls = plan.calls();
    Path file = Path.of(path);
    try {
      requirePrivate(file, slots * IntStream.range(0, calls).mapToLong(plan::bytes).sum(), user);
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, NOFOLLOW_LINKS)) {
        long position = 0;
        for (int part = 0; part < slots * calls; part++) {
          int bytes = plan.bytes(part % calls);
          parts.add(channel.map(FileChannel.MapMode.READ_ONLY, position, bytes));
          position += bytes;
        }
      }
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "the sidecar cannot use the model's shared memory "
              + Text.quote(path)
              + " ("
              + e
              + "); both must see the same memory_dir, as the same user",
          e);
    }
  }

  private static void requirePrivate(Path file, long size, UserPrincipal user) throws IOException {
    PosixFileAttributes found =
        Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
    if (!found.isRegularFile()
        || !file.getFileName().toString().startsWith("msebudget-")
        || found.size() != size) {
      throw new IOException("it is not the ring that was planned");
    }
    if (!found.owner().equals(user)
        || !PosixFilePermissions.fromString("rw-------").containsAll(found.permissions())) {
      throw new IOException("it is open to other users");
    }
  }

  @Override
  public ByteBuffer memory(int slot, int call) {
    return parts.get(slot * calls + call);
  }

  /**
   * Java 17 unmaps only when it collects the buffers, which an idle sidecar may never do. Ranks end
   * together, so one collection a little later serves them all.
   */
  @Override
  public void close() {
    parts.clear();
    if (COLLECTION_DUE.compareAndSet(false, true)) {
      CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS)
          .execute(
              () -> {
                COLLECTION_DUE.set(false);
                System.gc();
              });
    }
  }
}
