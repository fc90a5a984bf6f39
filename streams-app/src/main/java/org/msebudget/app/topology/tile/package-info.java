/**
 * What is fixed for a tile of a run. Every processor before the last works on one tile at a time.
 */
package org.msebudget.app.topology.tile;
