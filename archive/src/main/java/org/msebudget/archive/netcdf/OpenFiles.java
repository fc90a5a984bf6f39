package org.msebudget.archive.netcdf;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Keeps the files last read open, so that a run may have more than a process may hold at once. */
public final class OpenFiles implements AutoCloseable {
  private static final int MOST = 64;

  private final Set<Dataset> byLastUse = new LinkedHashSet<>();

  /** The processor time that a library may spend on one header. */
  final Duration timeLimit;

  public OpenFiles() {
    this(Duration.ofSeconds(10));
  }

  OpenFiles(Duration timeLimit) {
    this.timeLimit = timeLimit;
  }

  /** Reads a file's header, and refuses a file that is shorter than it says. */
  public Dataset open(Path path) {
    Dataset file = new Dataset(path, this);
    used(file);
    return file;
  }

  /** Opens files, and makes one of those that each hold a rank's or a tile's part of a grid. */
  public List<Dataset> openJoined(List<Path> paths) {
    return JoinedFormat.join(paths.stream().map(this::open).toList());
  }

  void used(Dataset file) {
    byLastUse.remove(file);
    byLastUse.add(file);
    if (byLastUse.size() > MOST) {
      release(byLastUse.iterator().next());
    }
  }

  private void release(Dataset file) {
    byLastUse.remove(file);
    file.release();
  }

  @Override
  public void close() {
    List.copyOf(byLastUse).forEach(this::release);
  }
}
