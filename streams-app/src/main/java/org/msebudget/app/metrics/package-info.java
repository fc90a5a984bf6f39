/**
 * Micrometer meters for the runs on a cluster and for this instance. docs/metrics.md lists them.
 */
package org.msebudget.app.metrics;
