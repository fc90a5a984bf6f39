/**
 * Why a scheme leaks. {@link org.msebudget.core.causes.TileClues} takes bounded sums from each
 * tile, {@link org.msebudget.core.causes.Evidence} adds them up over the run, and {@link
 * org.msebudget.core.causes.Diagnosis} tries each cause on them. A cause has a file of its own.
 */
package org.msebudget.core.causes;
