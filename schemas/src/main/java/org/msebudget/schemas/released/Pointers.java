package org.msebudget.schemas.released;

import static org.msebudget.core.Lookup.get;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepReference;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/**
 * Reads the budgets topic where format 2 wrote only a pointer to a step's snapshots. The terms are
 * computed again from those, for as long as the snapshots topic has them.
 */
public final class Pointers {
  private final RunSpec spec;
  private final double[] zs;

  /** By the partition and offset that they point to. */
  private final Map<Integer, TreeMap<Long, StepReference>> waiting = new HashMap<>();

  /** Takes the surface altitude of the whole grid. */
  public Pointers(RunSpec spec, double[] zs) {
    this.spec = spec;
    this.zs = zs;
  }

  /** Keeps a record of the budgets topic for {@link #resolve}, if it is a pointer. */
  public boolean take(byte[] record) {
    if (!Wire.holds(record, StepReference.class)) {
      return false;
    }
    StepReference pointer = Wire.decode(record, StepReference.class);
    waiting
        .computeIfAbsent(pointer.getPartition(), p -> new TreeMap<>())
        .put(pointer.getOffset(), pointer);
    return true;
  }

  /** Passes on the terms that the kept pointers stand for. */
  public void resolve(Cluster cluster, Consumer<StepBudget> each) {
    waiting.forEach(
        (partition, pointers) -> {
          try (TopicReader snapshots = new TopicReader(cluster, Topic.SNAPSHOTS)) {
            snapshots.read(
                partition,
                pointers.navigableKeySet(),
                record -> each.accept(budget(get(pointers, record.offset()), record.value())));
          }
        });
  }

  private StepBudget budget(StepReference pointer, byte[] record) {
    if (!(Wire.view(record) instanceof WholeStep step)
        || !step.getAddress().equals(pointer.getAddress())
        || step.getStep() != pointer.getStep()) {
      throw new BadInputException(
          "the snapshots topic has another record in the place of step "
              + pointer.getStep()
              + "; has it been deleted and made again?");
    }
    double[] altitude = spec.grid().whole().cut(zs, Keys.tile(step.getAddress().getTile()));
    List<Map<String, double[]>> parts = List.copyOf(InputForms.piece(step, spec).parts().values());
    Map<String, double[]> terms =
        new Budget(new StepInput(spec, altitude, parts), Map.of()).values();
    terms.putAll(Packed.unpack(pointer.getGaps()));
    ValidColumns.mark(terms, altitude.length);
    return new StepBudget(pointer.getAddress(), pointer.getStep(), Packed.pack(terms));
  }
}
