/** The fourth processor: adds steps up into days, months and years. */
package org.msebudget.app.topology.windows;
