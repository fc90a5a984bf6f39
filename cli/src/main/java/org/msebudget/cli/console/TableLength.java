package org.msebudget.cli.console;

/** How much of a run's results is printed. */
public enum TableLength {
  /** The budget equations, and the checks that need a look. */
  SHORT,
  /** Every term and every check. */
  FULL
}
