/**
 * All that is known of what earlier releases wrote. It is turned into today's forms here, at the
 * edge, and {@code ArchitectureTest} keeps the records of {@code released.avdl} out of other code.
 */
package org.msebudget.schemas.released;
