/**
 * What {@code msebudget serve} keeps an eye on: its data folder, its broker's transactions, and how
 * long it waits.
 */
package org.msebudget.cli.serve;
