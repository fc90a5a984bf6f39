package org.msebudget.shim.sidecar;

import java.nio.file.Path;
import org.msebudget.shim.RunSettings;

/** Reads the file that a host names in the option mesh. Ranks call it from their own threads. */
public interface MeshReader {
  /** Gives the settings the file's mesh, and returns the number of its columns. */
  int declare(Path file, RunSettings settings);
}
