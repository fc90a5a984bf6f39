/**
 * The conventional estimates of Inoue et al., from the three-dimensional state at one boundary.
 * docs/comparison.md gives their equations.
 */
package org.msebudget.core.compare;
