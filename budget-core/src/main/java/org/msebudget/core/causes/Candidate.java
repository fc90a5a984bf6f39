package org.msebudget.core.causes;

import java.util.function.Function;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;

/**
 * A quantity that a leak may follow, W m-2.
 *
 * @param label what it is, for the axis of a plot
 */
public record Candidate(String name, String label, Function<StepInput, ColumnValues> values) {}
