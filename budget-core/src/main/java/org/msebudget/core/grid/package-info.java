/** Where values live: the horizontal grid, its rectangles, and the layers. */
package org.msebudget.core.grid;
