/** The budget's numerics, with no dependency beyond the JDK. docs/method.md gives the equations. */
package org.msebudget.core;
