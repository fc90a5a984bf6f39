/** Units as users spell them, and the ranges that values have on Earth. */
package org.msebudget.core.units;
