package org.msebudget.shim.spool;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;

/**
 * A sidecar's usual spool lies within the usual data folder of {@code serve}. A file there tells it
 * how much of {@code --max-disk} it may take.
 */
public final class SpoolAllowance {
  /** The folder, within a data folder, that has a spool for each node. */
  public static final String SPOOLS = "spool";

  private static final String FILE = "spool-limit";

  private SpoolAllowance() {}

  /** Sets the bytes that a spool in this data folder may hold, or lifts the limit. */
  public static void set(Path dataFolder, OptionalLong bytes) throws IOException {
    if (bytes.isPresent()) {
      Files.writeString(dataFolder.resolve(FILE), Long.toString(bytes.getAsLong()));
    } else {
      Files.deleteIfExists(dataFolder.resolve(FILE));
    }
  }

  static long of(Path spool) throws IOException {
    Path spools = spool.toAbsolutePath().normalize().getParent();
    if (spools == null || !spools.endsWith(SPOOLS) || !Files.exists(spools.resolveSibling(FILE))) {
      return Long.MAX_VALUE;
    }
    String text = Files.readString(spools.resolveSibling(FILE));
    return text.matches("\\d{1,18}")
        ? Math.max(Spool.LEAST_BYTES, Long.parseLong(text))
        : Long.MAX_VALUE;
  }
}
