package org.msebudget.core.run;

/** What a snapshot record holds. */
public enum Detail {
  /** Column integrals, reduced by the shim. */
  COLUMNS,
  /** The three-dimensional state, reduced by the topology. */
  PROFILES
}
