/**
 * JMH benchmarks on one step of ModelE3's size, and the bare broker. benchmarks/run starts them.
 */
package org.msebudget.benchmarks;
