/** The terms of one step, assembled from the column integrals of its boundaries. */
package org.msebudget.core.terms;
