package org.msebudget.shim.spool;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Text;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.publish.Sink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A sink that writes every record to disk first. There is one path whether the broker is there or
 * not, so order is kept, and what a call has taken outlives the process.
 */
public final class Spool implements Sink {
  /** Room for a few of the largest records. */
  public static final long LEAST_BYTES = 4 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

  /** How long a full or closing spool waits for the broker to take anything. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** The same, for a broker that is there and holds publishers back until it has room. */
  private static final Duration HELD_BACK = Duration.ofMinutes(5);

  private static final Journal.Patience NOT_AT_ALL = idle -> false;

  private final Cluster cluster;
  private final Path folder;
  private final Journal journal;
  private final Courier courier;
  private final Thread carrying;
  private volatile @Nullable Exception failure;
  private volatile boolean closing;

  /** While the spool stays full, only the first call waits. */
  private volatile boolean full;

  private Spool(Cluster cluster, Path folder, Journal journal) {
    this.cluster = cluster;
    this.folder = folder;
    this.journal = journal;
    courier = new Courier(cluster, journal);
    carrying = new Thread(this::carry, "msebudget-spool");
    carrying.setDaemon(true);
  }

  /** Takes over the folder, and starts to deliver what it already holds. */
  public static Spool open(Cluster cluster, Path folder, long limitBytes) {
    try {
      long limit = Math.min(limitBytes, SpoolAllowance.of(folder));
      if (limit < limitBytes) {
        LOG.warn(
            "the spool {} lies in a data folder with --max-disk, so it holds at most {} MiB; for"
                + " more, put it elsewhere",
            folder,
            limit >> 20);
      }
      Spool spool = new Spool(cluster, folder, new Journal(folder, limit));
      spool.carrying.start();
      return spool;
    } catch (IOException e) {
      throw failed("cannot use", folder, e);
    }
  }

  private void carry() {
    try {
      courier.work();
    } catch (IOException | InterruptedException | RuntimeException e) {
      if (!closing) {
        LOG.error("delivery from the spool {} has stopped: {}", folder, e.getMessage());
        failure = e;
      }
    }
  }

  @Override
  public void send(Topic topic, String key, byte[] value) {
    throwFailure();
    try {
      journal.append(
          Segment.encode(cluster.name(topic), key, value), full ? NOT_AT_ALL : patience());
      full = false;
    } catch (IOException e) {
      full = true;
      throw failed("cannot write to", folder, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failed("interrupted at", folder, e);
    }
  }

  /** Lasts while the broker keeps answering that it has no room, and briefly if it is silent. */
  private Journal.Patience patience() {
    return new Journal.Patience() {
      private double refusals = Double.NaN;
      private long refusedAt = System.nanoTime();

      @Override
      public boolean lasts(Duration idle) {
        double before = refusals;
        refusals = courier.refusals();
        if (refusals > before) {
          refusedAt = System.nanoTime();
        }
        boolean heldBack = System.nanoTime() - refusedAt < PATIENCE.toNanos();
        return idle.compareTo(heldBack ? HELD_BACK : PATIENCE) < 0;
      }
    };
  }

  @Override
  public void awaitLeftovers() {
    throwFailure();
    try {
      if (!journal.awaitLeftovers(patience())) {
        throw new IOException("the broker at " + cluster.bootstrap() + " is away or full");
      }
    } catch (IOException e) {
      throw failed("cannot deliver from", folder, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failed("interrupted at", folder, e);
    }
  }

  /** A record is safe once it is in the spool. */
  @Override
  public void flush() {
    throwFailure();
  }

  private void throwFailure() {
    Exception e = failure;
    if (e != null) {
      throw failed("cannot deliver from", folder, e);
    }
  }

  @Override
  public void close() {
    if (closing) {
      return;
    }
    try (journal) {
      try {
        if (!journal.awaitAtMost(0, failure == null ? patience() : NOT_AT_ALL)) {
          LOG.warn(
              "{} bytes stay in the spool {}; start a shim on it again to deliver them",
              journal.bytes(),
              folder);
        }
      } finally {
        closing = true;
        carrying.interrupt();
        carrying.join();
      }
    } catch (IOException e) {
      throw failed("cannot close", folder, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throwFailure();
  }

  private static UncheckedIOException failed(String action, Path folder, Exception e) {
    String why =
        e.getClass() == IOException.class || e instanceof UncheckedIOException
            ? e.getMessage()
            : e.toString();
    return new UncheckedIOException(
        Text.oneLine(action + " the spool " + folder + ": " + why + ". What it holds is intact."),
        new IOException(e));
  }
}
