/**
 * Keeps the embedded broker's folder within its limit, and frees the disk of deleted runs. It reads
 * the names, sizes and ages of the broker's files, and makes every change through Kafka's clients.
 */
package org.msebudget.cli.disk;
