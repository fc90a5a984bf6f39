package org.msebudget.monitor.web;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.msebudget.archive.export.Export;
import org.msebudget.archive.export.PeriodFiles;
import org.msebudget.archive.results.Results;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.Text;
import org.msebudget.core.time.Period;
import org.msebudget.schemas.Cluster;

/** NetCDF files, made on request. Each has its own readers, so that the page stays live. */
final class Downloads {
  private static final int AT_ONCE = 2;

  private final Cluster cluster;
  private final Semaphore turns = new Semaphore(AT_ONCE);

  Downloads(Cluster cluster) {
    this.cluster = cluster;
  }

  void send(HttpExchange exchange, String id, String name) throws IOException {
    if (!turns.tryAcquire()) {
      throw new Refusal(503, AT_ONCE + " downloads are under way; try again when one has ended");
    }
    try {
      make(exchange, id, name);
    } finally {
      turns.release();
    }
  }

  private void make(HttpExchange exchange, String id, String name) throws IOException {
    Path folder = Files.createTempDirectory("msebudget-download");
    try (Results results = new Results(cluster)) {
      RunResults run = results.run(id);
      Period period =
          Arrays.stream(Period.values())
              .filter(p -> new PeriodFiles(p).names(run.spec()).contains(name))
              .findAny()
              .orElseThrow(() -> new Refusal(404, "this run has no file " + Text.quote(name)));
      new Export(run, progress -> {}).writeWindows(folder, period);
      Path file = folder.resolve(name);
      exchange.getResponseHeaders().set("Content-Type", "application/x-netcdf");
      exchange
          .getResponseHeaders()
          .set("Content-Disposition", "attachment; filename=\"" + id + "_" + name + "\"");
      exchange.sendResponseHeaders(200, Files.size(file));
      Files.copy(file, exchange.getResponseBody());
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }
}
