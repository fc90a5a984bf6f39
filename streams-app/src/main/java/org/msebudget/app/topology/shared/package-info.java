/**
 * What the processors have in common: their stores, their outputs, and the sums that tiles send to
 * their run.
 */
package org.msebudget.app.topology.shared;
