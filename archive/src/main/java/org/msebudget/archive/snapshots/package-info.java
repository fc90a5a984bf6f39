/**
 * Reads snapshot files and hands them to the shim, as a model would. {@link
 * org.msebudget.archive.snapshots.SnapshotFiles} is the way in; docs/snapshot-files.md says what it
 * reads.
 *
 * <p>This package and those below it serve the commands, and are no part of the API for models.
 */
package org.msebudget.archive.snapshots;
