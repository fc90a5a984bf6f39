package org.msebudget.schemas;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepReference;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.ColumnLaw;
import org.msebudget.core.terms.Laws;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.terms.ValidColumns;

/**
 * The two ends of a {@link StepReference}: what it must carry, and the terms that it stands for.
 */
public final class StepReferences {
  private StepReferences() {}

  /** Those of a step's terms that its own record does not give. */
  public static List<PackedField> gaps(Map<String, double[]> terms) {
    List<PackedField> gaps = new ArrayList<>();
    for (ColumnLaw law : Laws.ALL) {
      String name = law.gapTerm().name();
      double[] gap = get(terms, name);
      if (!Arrays.equals(gap, new double[gap.length])) {
        gaps.add(new PackedField(name, Packed.bytes(gap)));
      }
    }
    return gaps;
  }

  /**
   * The terms that the topology had, bit for bit.
   *
   * @param zs the tile's surface altitude
   */
  public static StepBudget budget(
      StepReference reference, WholeStep step, RunSpec spec, double[] zs) {
    if (!step.getAddress().equals(reference.getAddress())
        || step.getStep() != reference.getStep()) {
      throw new BadInputException(
          "the snapshots topic has another record in the place of step "
              + reference.getStep()
              + "; has it been deleted and made again?");
    }
    StepInput input = new StepInput(spec, zs, new WholeSteps(spec).parts(step));
    Map<String, double[]> terms = new Budget(input, Map.of()).values();
    terms.putAll(Packed.unpack(reference.getGaps()));
    ValidColumns.mark(terms, zs.length);
    return new StepBudget(reference.getAddress(), reference.getStep(), Packed.pack(terms));
  }
}
