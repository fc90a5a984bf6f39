package org.msebudget.shim.sidecar;

/** Hears what a sidecar's ranks do. Each rank calls it from a thread of its own. */
public interface SidecarListener {
  /** A rank was refused, lost steps or went away. */
  void trouble(String line);

  /** A rank opened or closed its part of a run, as it should. */
  default void routine(String line) {
    trouble(line);
  }

  /** A rank has opened its part of this run. */
  default void opened(String run) {}

  /** A rank's call is about to be published. The rank finds the sidecar slow while this waits. */
  default void beforeCall() {}
}
