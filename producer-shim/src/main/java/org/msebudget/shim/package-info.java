/**
 * The public Java API: connect a {@link org.msebudget.shim.Shim}, open a {@link
 * org.msebudget.shim.Run}, hand it a snapshot at each scheme boundary and the fluxes of each step,
 * and close it. The packages below this one are not part of the API.
 *
 * <p>Bad input is an {@link java.lang.IllegalArgumentException}, and a failure to deliver an {@link
 * java.io.UncheckedIOException}. Both have a message that can be shown as it is.
 */
package org.msebudget.shim;
