/** What a person at a terminal sees and does: progress, tables, errors, logs and Ctrl-C. */
package org.msebudget.cli.console;
