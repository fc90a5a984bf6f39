/**
 * A small moist hydrostatic model, coupled like any user's. It is a host for the demo and the
 * tests, and no part of the public API. docs/reference-model.md describes it.
 */
package org.msebudget.model;
