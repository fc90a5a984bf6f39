package org.msebudget.shim;

/** A connection to the pipeline. It may be shared by threads, runs and patches. */
public interface Shim extends AutoCloseable {
  /** Connects to the Kafka broker at {@code HOST:PORT}, such as {@code msebudget serve} runs. */
  static Shim connect(String bootstrapServer) {
    return builder(bootstrapServer).connect();
  }

  /** Starts a connection that needs more than an address. */
  static ShimBuilder builder(String bootstrapServer) {
    return new ShimBuilder(bootstrapServer);
  }

  /**
   * Opens a run for the columns of one patch, or continues the run if its id is known. An id that
   * is known with other settings is refused, and so is a patch that overlaps one of the same job. A
   * later job may have other patches.
   *
   * <p>Lists of columns that are open on one connection find their neighbours in each other, so the
   * ranks of a machine should share one.
   */
  Run open(RunSettings settings, Patch patch);

  /** Waits until all that was handed over is delivered or spooled, and disconnects. */
  @Override
  void close();
}
