/** The table of options, and the reading of what users write for them. */
package org.msebudget.core.option;
