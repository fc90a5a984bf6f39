package org.msebudget.cli.broker;

import java.nio.file.Files;
import java.nio.file.Path;

/** What the files of a broker's folder say of its past. */
record BrokerFolder(Path path) {
  /** Whether it has the file that names its cluster. */
  boolean isFormatted() {
    return Files.exists(path.resolve("meta.properties"));
  }

  /** Whether a broker has ever run on it. */
  boolean wasUsed() {
    return Files.exists(path.resolve("__cluster_metadata-0/quorum-state"));
  }
}
