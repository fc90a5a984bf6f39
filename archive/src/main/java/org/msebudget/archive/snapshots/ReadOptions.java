package org.msebudget.archive.snapshots;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * What the user says of the files, beyond what they say themselves.
 *
 * @param config a file of settings
 * @param settings more of them, under the same keys, which win over the file's
 */
public record ReadOptions(Optional<Path> config, Map<String, String> settings) {
  public static final ReadOptions NONE = new ReadOptions(Optional.empty(), Map.of());

  public ReadOptions {
    settings = Map.copyOf(settings);
  }
}
