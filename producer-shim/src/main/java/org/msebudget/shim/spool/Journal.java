package org.msebudget.shim.spool;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a spool, oldest first. Publishers append to the last, and one thread drains them.
 */
final class Journal implements AutoCloseable {
  private static final long SEGMENT_BYTES = 16 << 20;
  private static final long LOOK_EVERY_MILLIS = 500;
  private static final String SUFFIX = ".spool";

  /** A file as far as it has been written, and whether more may come. */
  record View(Path file, long length, boolean sealed) {}

  /** Decides how long to wait for the broker. */
  interface Patience {
    /** Whether to wait on, when nothing has been delivered for this long. */
    boolean lasts(Duration idle);
  }

  private final Path folder;
  private final long limit;
  private final int leftovers;
  private final FileChannel lock;
  private final Deque<View> segments = new ArrayDeque<>();
  private @Nullable FileChannel writing;
  private long nextNumber;
  private long bytes;

  /** The number of files that have been delivered. */
  private long delivered;

  Journal(Path folder, long limit) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.limit = limit;
    lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE);
    try {
      takeOver();
    } catch (IOException e) {
      lock.close();
      throw e;
    }
    leftovers = segments.size();
  }

  private void takeOver() throws IOException {
    try {
      if (lock.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
    } catch (OverlappingFileLockException e) {
      throw new IOException("another shim is using it; give each its own folder", e);
    }
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        String name = file.getFileName().toString();
        if (name.matches("\\d{16}\\" + SUFFIX + ".*")) {
          nextNumber = Long.parseLong(name.substring(0, 16)) + 1;
        }
        if (name.matches("\\d{16}\\" + SUFFIX)) {
          try (FileChannel channel = FileChannel.open(file)) {
            if (!Segment.isKnown(channel)) {
              throw new IOException(name + " is damaged, or from a later version of msebudget");
            }
            segments.add(new View(file, channel.size(), true));
            bytes += channel.size();
          }
        }
      }
    }
  }

  /** Adds a whole record or nothing. At the limit, it waits for room. */
  synchronized void append(ByteBuffer[] record, Patience patience)
      throws IOException, InterruptedException {
    long size = Stream.of(record).mapToLong(ByteBuffer::remaining).sum();
    if (!awaitAtMost(limit - size - Segment.MAGIC.length, patience)) {
      throw new IOException(
          "it has reached its limit of "
              + (limit >> 20)
              + " MiB, as the broker is away, full or too slow");
    }
    if (writing == null) {
      Path file = folder.resolve(String.format(Locale.ROOT, "%016d%s", nextNumber++, SUFFIX));
      writing = FileChannel.open(file, CREATE_NEW, WRITE);
      segments.add(new View(file, 0, false));
    }
    FileChannel channel = writing;
    View last = segments.getLast();
    ByteBuffer magic =
        ByteBuffer.wrap(Segment.MAGIC, 0, last.length() == 0 ? Segment.MAGIC.length : 0);
    long added = magic.remaining() + size;
    try {
      ByteBuffer[] parts =
          Stream.concat(Stream.of(magic), Stream.of(record)).toArray(ByteBuffer[]::new);
      for (long left = added; left > 0; ) {
        left -= channel.write(parts);
      }
    } catch (IOException e) {
      // Whatever part was written lies past the recorded length, and is read as a torn tail.
      seal();
      throw e;
    }
    bytes += added;
    segments.removeLast();
    segments.add(new View(last.file(), last.length() + added, false));
    if (last.length() + added >= SEGMENT_BYTES) {
      seal();
    }
    notifyAll();
  }

  /** Waits for the spool to shrink to {@code most} bytes. */
  synchronized boolean awaitAtMost(long most, Patience patience)
      throws IOException, InterruptedException {
    return await(() -> bytes <= most, patience);
  }

  /** Waits until the files that the folder had at the start have been delivered. */
  synchronized boolean awaitLeftovers(Patience patience) throws IOException, InterruptedException {
    return await(() -> delivered >= leftovers, patience);
  }

  private boolean await(BooleanSupplier done, Patience patience)
      throws IOException, InterruptedException {
    long movedAt = System.nanoTime();
    while (!done.getAsBoolean()) {
      seal();
      long before = delivered;
      if (!patience.lasts(Duration.ofNanos(System.nanoTime() - movedAt))) {
        return false;
      }
      wait(LOOK_EVERY_MILLIS);
      if (delivered > before) {
        movedAt = System.nanoTime();
      }
    }
    return true;
  }

  /** Ends the file that is being written, so that it can be deleted once it is delivered. */
  synchronized void seal() throws IOException {
    if (writing != null) {
      View last = segments.removeLast();
      segments.add(new View(last.file(), last.length(), true));
      FileChannel channel = writing;
      writing = null;
      notifyAll();
      channel.close();
    }
  }

  /** The oldest file, once it is sealed or longer than {@code read}; empty after {@code wait}. */
  synchronized Optional<View> awaitOldest(long read, Duration wait) throws InterruptedException {
    long deadline = System.nanoTime() + wait.toNanos();
    while (true) {
      View oldest = segments.peekFirst();
      if (oldest != null && (oldest.sealed() || oldest.length() > read)) {
        return Optional.of(oldest);
      }
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        return Optional.empty();
      }
      wait(left / 1_000_000 + 1);
    }
  }

  /** Forgets the oldest file, which the caller has deleted or put aside. */
  synchronized void dropOldest() {
    bytes -= segments.removeFirst().length();
    delivered++;
    notifyAll();
  }

  synchronized long bytes() {
    return bytes;
  }

  /** Makes what is left durable, and lets another shim take the folder. */
  @Override
  public synchronized void close() throws IOException {
    try (lock) {
      seal();
      for (View left : segments) {
        try (FileChannel channel = FileChannel.open(left.file(), WRITE)) {
          channel.force(true);
        }
      }
    }
  }
}
