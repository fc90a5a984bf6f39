/** Keeps a deleted run out of both stages, and apart from a later run with its id. */
package org.msebudget.app.topology.deletion;
