/**
 * The first stage, keyed by tile: join a step's boundaries, compute its terms, fill the windows.
 */
package org.msebudget.app.topology.tile;
