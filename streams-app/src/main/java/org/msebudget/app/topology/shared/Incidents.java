package org.msebudget.app.topology.shared;

/** The kinds of Incident record. */
public final class Incidents {
  public static final String REPEATED = "repeated";
  public static final String CONFLICT = "conflict";
  public static final String REJECTED = "rejected";

  private Incidents() {}
}
