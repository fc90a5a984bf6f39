package org.msebudget.core.causes;

/**
 * What is known of a leak from all columns and steps, in W m-2.
 *
 * @param mean over the area and the run
 * @param ofAreaMeans the root mean square of each step's area mean
 */
public record Totals(long steps, double worst, double mean, double rms, double ofAreaMeans) {}
