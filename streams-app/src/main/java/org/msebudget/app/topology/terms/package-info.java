/** The third processor: computes and publishes the terms of each step. */
package org.msebudget.app.topology.terms;
