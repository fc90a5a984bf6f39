package org.msebudget.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.archive.snapshots.ReadOptions;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.core.option.Option;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The snapshot files of a command, and the options that settle how they are read. */
final class FileOptions {
  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "NetCDF snapshot files of one run, in any order (docs/snapshot-files.md).")
  private List<Path> files = new ArrayList<>();

  @Mixin private final OptionFlags flags = new OptionFlags(Option::forFiles);

  /** The files as they were given. */
  List<Path> files() {
    return List.copyOf(files);
  }

  SnapshotFiles open() {
    Map<String, String> given = flags.given();
    Optional<Path> config = Optional.ofNullable(given.remove(Option.CONFIG.label())).map(Path::of);
    return SnapshotFiles.open(files, new ReadOptions(config, given));
  }
}
