package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.WholeSteps;

/** Makes the {@link WholeStep} of a tile from what its boundaries were reduced to. */
final class StepCoder {
  private final WholeSteps steps;
  private final int beforeCore;
  private final List<String> usedAsMeans;

  /** For each part, the fields that a repeat is known by. */
  private final List<List<String>> essential = new ArrayList<>();

  StepCoder(RunSpec spec) {
    steps = new WholeSteps(spec);
    beforeCore = spec.schemes().beforeCore();
    usedAsMeans = Integrals.usedAsMeans(spec);
    for (int boundary = 0; boundary < spec.schemes().boundaries(); boundary++) {
      essential.add(Integrals.at(spec, boundary));
    }
    essential.add(spec.fluxNames());
  }

  boolean fits(Tile tile) {
    return steps.fit(tile);
  }

  /**
   * Takes the tile's fields at each boundary and then its fluxes, in maps that it may change. The
   * record holds until this thread's next call.
   *
   * @param rest has all else that the record needs
   */
  WholeStep record(List<Map<String, double[]>> parts, Fluxes rest) {
    List<Integer> checksums = new ArrayList<>(parts.size());
    for (int part = 0; part < parts.size(); part++) {
      checksums.add(Packed.checksum(parts.get(part), essential.get(part)));
    }
    for (String name : usedAsMeans) {
      Map<String, double[]> before = parts.get(beforeCore);
      Map<String, double[]> after = parts.get(beforeCore + 1);
      double[] mean =
          new ColumnValues(get(before, name)).mean(new ColumnValues(get(after, name))).values();
      before.put(name, mean);
      after.put(name, mean);
    }
    return new WholeStep(
        rest.getAddress(),
        rest.getAttempt(),
        rest.getStep(),
        rest.getFollowsOn(),
        rest.getPublishedAt(),
        steps.code(parts),
        checksums,
        rest.getSeams());
  }
}
