/** What {@code msebudget serve} keeps an eye on: its data folder, and how long it waits. */
package org.msebudget.cli.serve;
