/** A run's input as Avro container files, and back into the topics. Not part of the public API. */
package org.msebudget.archive.recording;
