/** A broker, a topology and a publisher in one process, for the commands that do a whole run. */
package org.msebudget.cli.pipeline;
