/** The Kafka Streams topology, and the service that runs it exactly once. */
package org.msebudget.app.topology;
