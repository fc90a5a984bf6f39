/** Records on disk on their way to the broker. Not part of the public API. */
package org.msebudget.shim.spool;
