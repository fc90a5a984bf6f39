/** What is worked out from the terms: the variance budget, composites and northward transport. */
package org.msebudget.core.analysis;
