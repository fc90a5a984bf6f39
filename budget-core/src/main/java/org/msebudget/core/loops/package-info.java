/** The loops that take most of the time, in plain Java and with the Vector API. */
package org.msebudget.core.loops;
