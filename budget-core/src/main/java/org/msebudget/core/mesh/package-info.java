/** The geometry of any list of columns: centres, corners, areas and neighbours. */
package org.msebudget.core.mesh;
