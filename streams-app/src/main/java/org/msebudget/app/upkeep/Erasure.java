package org.msebudget.app.upkeep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.msebudget.app.topology.Backlog;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Deletions;
import org.msebudget.schemas.Registry;

/**
 * Frees the disk of deleted runs: at once, since a full disk may be what holds the topology up, and
 * again when the topology has stopped writing to them.
 */
public final class Erasure implements Chore {
  /** Takes the records of deleted runs out of the topics. */
  public interface Eraser {
    void erase(Set<String> ids, Deletions deletions) throws IOException;
  }

  /**
   * The broker frees the disk a while after it was told to. A restart before that tells it again.
   */
  private static final Duration SETTLED = Duration.ofMinutes(1);

  private final Eraser eraser;
  private final Path bookmark;
  private final Registry runs;
  private final Backlog backlog;

  private final Set<String> waiting = new HashSet<>();
  private BooleanSupplier processed = () -> false;

  /** Offsets in the runs topic: of the last deletion read, and the last erased for a first time. */
  private long read = -1;

  private long begun = -1;
  private long erasedAt;

  /** The file {@code bookmark} keeps how far this has come, so that a restart repeats nothing. */
  public Erasure(Cluster cluster, Eraser eraser, Path bookmark) {
    this.eraser = eraser;
    this.bookmark = bookmark;
    runs = Registry.of(cluster);
    backlog = new Backlog(cluster);
  }

  @Override
  public void run() throws IOException {
    long done = done();
    long known = Math.max(done, read);
    runs.refresh();
    runs.deletedAt()
        .forEach(
            (id, offset) -> {
              if (offset > known) {
                waiting.add(id);
                read = Math.max(read, offset);
              }
            });
    if (read > begun) {
      processed = backlog.mark();
      eraser.erase(waiting, runs.deletions());
      begun = read;
    }
    if (!waiting.isEmpty() && processed.getAsBoolean()) {
      eraser.erase(waiting, runs.deletions());
      waiting.clear();
      erasedAt = System.nanoTime();
    }
    if (waiting.isEmpty() && read > done && System.nanoTime() - erasedAt > SETTLED.toNanos()) {
      Files.writeString(bookmark, Long.toString(read));
    }
  }

  private long done() throws IOException {
    String text = Files.exists(bookmark) ? Files.readString(bookmark) : "";
    return text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
  }

  @Override
  public void close() {
    try (runs) {
      backlog.close();
    }
  }
}
