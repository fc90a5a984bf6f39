/**
 * Where a run's values lie in its files: the axes, the variable that holds each quantity, and how
 * its values become SI on the run's grid. {@link org.msebudget.archive.snapshots.layout.FileLayout}
 * joins them.
 */
package org.msebudget.archive.snapshots.layout;
