/** The msebudget command. */
package org.msebudget.cli;
