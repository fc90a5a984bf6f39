package org.msebudget.core.loops;

/**
 * Where the four neighbours of the column at each position {@code i}, from {@code from} up to
 * {@code to}, are: at {@code i} plus these.
 */
public record Sides(int from, int to, int east, int west, int north, int south) {}
