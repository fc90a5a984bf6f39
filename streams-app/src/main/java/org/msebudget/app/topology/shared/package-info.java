/** What both stages of the topology use: their stores, their outputs, and the sums between them. */
package org.msebudget.app.topology.shared;
