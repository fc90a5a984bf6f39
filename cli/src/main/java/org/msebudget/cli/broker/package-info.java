/** Apache Kafka's own server, run inside this process. */
package org.msebudget.cli.broker;
