/**
 * What a model hands over: the fields of its state and the fluxes of a step. The constants of these
 * enums are part of the public Java API; the rest of budget-core is not.
 */
package org.msebudget.core.quantity;
