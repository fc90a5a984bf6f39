/** Model time: the CF calendars, and which day, month and year a step belongs to. */
package org.msebudget.core.time;
