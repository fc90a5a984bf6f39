package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Tags;

/**
 * One series' value at a scrape.
 *
 * @param name without the prefix; one that ends in {@code _total} is a counter
 */
record MetricValue(String name, String help, Tags tags, double value) {}
