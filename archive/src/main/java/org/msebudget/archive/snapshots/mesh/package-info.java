/** Reads the columns of a mesh from a file, in each of the forms that models write. */
package org.msebudget.archive.snapshots.mesh;
