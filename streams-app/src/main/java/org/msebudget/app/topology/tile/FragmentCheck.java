package org.msebudget.app.topology.tile;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.RimProfiles;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Packed;

/** Refuses a claim, fragment or set of profiles that no node of the tile's run would send. */
record FragmentCheck(OpenTile tile, TileColumns columns) {
  void check(ColumnClaim claim) {
    Limits.check("the attempt", claim.getAttempt(), 1, Long.MAX_VALUE);
    int count = count(claim.getColumns(), columns.count());
    Packed.require(claim.getFields(), tile.claimedFields(), name -> count);
  }

  void check(Fragment fragment) {
    Limits.check("the step", fragment.getStep(), 0, Limits.STEPS);
    int count = count(fragment.getColumns(), columns.ownCount());
    int[] numbers = Packed.numbers(fragment.getColumns());
    for (int unfinished : Packed.numbers(fragment.getUnfinished())) {
      if (!tile.spec.gradients() || Arrays.binarySearch(numbers, unfinished) < 0) {
        throw new BadInputException("column " + unfinished + " cannot be unfinished");
      }
    }
    int parts = tile.fluxesPart() + 1;
    Limits.check("the number of parts", fragment.getParts().size(), parts, parts);
    for (int part = 0; part < parts; part++) {
      Packed.require(fragment.getParts().get(part), tile.wholeSteps.names(part), name -> count);
    }
  }

  void check(RimProfiles profiles) {
    RunSpec spec = tile.spec;
    Limits.check("the step", profiles.getStep(), 0, Limits.STEPS);
    Limits.check("the number of states", profiles.getStates().size(), 2, 2);
    int count = count(profiles.getColumns(), columns.count());
    for (int side = 0; side < 2; side++) {
      List<String> names =
          spec.fieldsAt(spec.schemes().beforeCore() + side).stream().map(Field::label).toList();
      Packed.require(
          profiles.getStates().get(side),
          names,
          name -> count * (name.equals(Field.PS.label()) ? 1 : spec.levels().count()));
    }
  }

  /** The number of columns, which must be in order and at positions before {@code end}. */
  private int count(ByteBuffer packed, int end) {
    int[] numbers = Packed.numbers(packed);
    Limits.check("the number of columns", numbers.length, 1, end);
    for (int n = 0; n < numbers.length; n++) {
      if ((n > 0 && numbers[n] <= numbers[n - 1]) || columns.position(numbers[n]) >= end) {
        throw new BadInputException("column " + numbers[n] + " is out of order, or not the tile's");
      }
    }
    return numbers.length;
  }
}
