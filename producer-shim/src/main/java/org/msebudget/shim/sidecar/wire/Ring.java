package org.msebudget.shim.sidecar.wire;

import java.nio.ByteBuffer;

/** The host's shared memory: a few slots, each with the arrays of one step. */
public interface Ring extends AutoCloseable {
  int MOST_SLOTS = 64;

  /** The arrays of one call, as its {@link Plan} lays them out. */
  ByteBuffer memory(int slot, int call);

  @Override
  default void close() {}

  /** Finds the ring that a host has made. */
  interface Opener {
    Ring open(String path, int slots, Plan plan);
  }
}
