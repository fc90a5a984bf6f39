package org.msebudget.cli.pipeline;

import java.io.File;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.sidecar.MeshReader;

/** Reads a sidecar's mesh files, once for all the ranks of a job. */
public final class MeshFiles implements MeshReader {
  private record Version(Path path, long modified, long bytes) {}

  private @Nullable Version version;
  private @Nullable MeshFile mesh;

  @Override
  public synchronized int declare(Path path, RunSettings settings) {
    File file = path.toFile();
    Version found = new Version(path, file.lastModified(), file.length());
    if (mesh == null || !found.equals(version)) {
      mesh = MeshFile.read(path);
      version = found;
    }
    mesh.declareIn(settings);
    return mesh.columns();
  }
}
