package org.msebudget.core;

/** The largest runs accepted. They are checked before anything of that size is allocated. */
public final class Limits {
  /** Rows, and longitudes: the coordinates travel in one record. */
  public static final int AXIS = 16_384;

  /** Columns of one grid: a 0.0625 degree globe. */
  public static final int COLUMNS = 1 << 24;

  public static final int LEVELS = 512;

  /** A step's boundaries and its fluxes each take a bit of one 64-bit word. */
  public static final int SCHEMES = 62;

  /** Fluxes of the user's own naming. */
  public static final int FLUXES = 256;

  public static final int REGIONS = 32;
  public static final int COMPOSITES = 8;
  public static final int BINS = 1000;
  public static final int RUN_ID_LENGTH = 128;
  public static final int NAME_LENGTH = 48;

  /** Publishers, such as MPI ranks, of one run. */
  public static final int PATCHES = 8192;

  /** Runs on one broker that were opened within a week and have not ended. */
  public static final int LIVE_RUNS = 256;

  public static final int PARTITIONS = 1024;
  public static final long STEPS = 1_000_000_000L;

  private Limits() {}

  /** Refuses a count outside {@code least..most}. */
  public static void check(String what, long count, long least, long most) {
    if (count < least || count > most) {
      throw new BadInputException(
          what + " is " + count + ", and must be from " + least + " to " + most);
    }
  }
}
