/** Where values live: the horizontal grid, its rectangles, and the hybrid levels. */
package org.msebudget.core.grid;
