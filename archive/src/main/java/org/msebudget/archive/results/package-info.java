/**
 * Reads results back from the topics and puts their tiles together. It asks no topology instance,
 * so every reader sees the whole run however many instances there are.
 */
package org.msebudget.archive.results;
