/**
 * The second processor: puts each step of a tile together from its pieces, and lets it count once.
 */
package org.msebudget.app.topology.join;
