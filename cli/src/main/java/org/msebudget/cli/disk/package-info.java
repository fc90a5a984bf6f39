/**
 * Keeps the embedded broker's folder within its limit, and frees the disk of deleted runs. It works
 * on the broker's logs through Kafka's own classes, which are not a public API: read this package
 * again when Kafka is upgraded. No thread here may be interrupted, as that would close a log's
 * file.
 */
package org.msebudget.cli.disk;
