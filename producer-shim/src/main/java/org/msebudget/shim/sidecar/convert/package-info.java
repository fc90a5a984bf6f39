/**
 * From arrays as a model holds them to those of the Java API. A cell's result depends on the host's
 * values alone and never on the patch, so a fresh halo gets the same bits as its owner.
 */
package org.msebudget.shim.sidecar.convert;
