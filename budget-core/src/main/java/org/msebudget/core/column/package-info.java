/**
 * From the three-dimensional state at one boundary to column integrals. The shim and the topology
 * share this code, and a column's result does not depend on the columns it is computed with.
 */
package org.msebudget.core.column;
