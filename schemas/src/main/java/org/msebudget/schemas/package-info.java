/** The records and topics that the shim and the topology share, and how to reach their broker. */
package org.msebudget.schemas;
