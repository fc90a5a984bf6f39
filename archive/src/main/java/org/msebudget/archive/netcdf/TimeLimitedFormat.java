package org.msebudget.archive.netcdf;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.msebudget.core.BadInputException;

/**
 * A format whose library a damaged file can send round in circles. Each call runs in another
 * thread, and is given up once it has used its processor time. Time spent waiting counts for less,
 * since a sound file may have to come from tape.
 */
final class TimeLimitedFormat implements Format {
  /** One value may lie in a chunk of 4 GiB, which is unpacked whole. */
  private static final long MOST_VALUES_IN_CHUNK = 1L << 30;

  private static final long NANOS_PER_VALUE = 200;
  private static final int WAITING_PER_WORKING = 60;
  private static final long LOOK_EVERY_MILLIS = 100;
  private static final ExecutorService READERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "netcdf-reader");
            thread.setDaemon(true);
            return thread;
          });

  private final Duration limit;
  private final Format format;
  private final Attributes attributes;
  private final List<Variable> variables;

  /** The header may take {@code limit}, and a variable more by its size. */
  TimeLimitedFormat(Callable<Format> opening, Duration limit) throws IOException {
    this.limit = limit;
    Format opened = within(limit, opening);
    format = opened;
    try {
      attributes = within(limit, opened::attributes);
      variables = within(limit, opened::variables);
    } catch (Throwable e) {
      opened.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return format.name();
  }

  @Override
  public Attributes attributes() {
    return attributes;
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  @Override
  public double[] read(Variable variable, int[] origin, int[] shape) throws IOException {
    return within(
        limit.plusNanos(NANOS_PER_VALUE * Math.min(variable.size(), MOST_VALUES_IN_CHUNK)),
        () -> format.read(variable, origin, shape));
  }

  @Override
  public List<String> readTexts(Variable variable) throws IOException {
    return within(limit, () -> format.readTexts(variable));
  }

  private static <T> T within(Duration limit, Callable<T> call) throws IOException {
    long start = System.nanoTime();
    AtomicReference<LongSupplier> used = new AtomicReference<>(() -> 0);
    Future<T> result =
        READERS.submit(
            () -> {
              used.set(stopwatch(Thread.currentThread().getId()));
              return call.call();
            });
    try {
      while (true) {
        try {
          return result.get(LOOK_EVERY_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          long waited = System.nanoTime() - start;
          if (Math.max(Objects.requireNonNull(used.get()).getAsLong(), waited / WAITING_PER_WORKING)
              > limit.toNanos()) {
            throw new BadInputException(
                "the NetCDF library had not finished reading it after "
                    + Duration.ofNanos(waited).toSeconds()
                    + " s, so the file is likely damaged; copy it again, or if"
                    + " ncdump reads it, convert it with nccopy -k cdf5",
                e);
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof IOException io ? io : new IOException(e);
    } finally {
      result.cancel(true);
    }
  }

  /** The processor time that a thread uses from now on, ns. */
  private static LongSupplier stopwatch(long thread) {
    long start = ManagementFactory.getThreadMXBean().getThreadCpuTime(thread);
    return () -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread) - start;
  }

  @Override
  public void close() throws IOException {
    format.close();
  }
}
