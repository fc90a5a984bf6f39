/** Statistics of the terms over time and area. None depends on how the grid is cut into tiles. */
package org.msebudget.core.stats;
