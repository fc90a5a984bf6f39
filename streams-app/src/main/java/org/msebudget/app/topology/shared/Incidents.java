package org.msebudget.app.topology.shared;

/** The kinds of Incident record. */
public final class Incidents {
  public static final String REPEATED = "repeated";
  public static final String CONFLICT = "conflict";
  public static final String REJECTED = "rejected";

  /** Its message is the column. */
  public static final String OWNED_TWICE = "owned_twice";

  /** A step has gone on without a column, which is its message. */
  public static final String LATE = "late";

  /** A job has ended within this step. */
  public static final String HALF_STEP = "half_step";

  /** A step that an earlier release had counted cannot be added to its day any more. */
  public static final String EXPIRED = "expired";

  private Incidents() {}
}
