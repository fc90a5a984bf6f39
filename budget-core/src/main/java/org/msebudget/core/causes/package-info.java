/**
 * Says why a scheme leaks. {@link org.msebudget.core.causes.TileSample} draws a few columns from
 * each step, {@link org.msebudget.core.causes.Sampling} bounds what a run keeps of them, and {@link
 * org.msebudget.core.causes.Diagnosis} is a pure function of that sample. Each kind of cause is a
 * file of its own, which is listed in {@link org.msebudget.core.causes.Candidates}.
 */
package org.msebudget.core.causes;
