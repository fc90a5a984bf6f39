/** One class for each command, and one for each group of options that commands share. */
package org.msebudget.cli.command;
