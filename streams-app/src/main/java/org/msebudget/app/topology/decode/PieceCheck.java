package org.msebudget.app.topology.decode;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.app.topology.tile.TileColumns;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.Piece;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.run.Detail;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;

/** Refuses a piece or claim that no publisher of the tile's run would send. */
record PieceCheck(OpenTile tile) {
  void check(ColumnClaim claim) {
    Limits.check("the attempt", claim.getAttempt(), 1, Long.MAX_VALUE);
    int count = count(claim.getColumns(), tile.columns().count());
    Map<String, double[]> fields = Packed.unpack(claim.getFields());
    Packed.require(fields, tile.claimedFields(), name -> count);
    Limits.check("the number of fixed fields", fields.size(), 1, tile.claimedFields().size());
  }

  /** The piece, once checked, with any state of the whole tile reduced to its column integrals. */
  StepPiece reduced(StepPiece piece) {
    Piece head = piece.head();
    Limits.check("the step", head.getStep(), 0, Limits.STEPS);
    int count =
        head.getColumns() == null ? tile.tile.size() : count(head.getColumns(), tile.tile.size());
    checkUnfinished(head);
    head.getSampled().forEach(field -> Packed.values(field.getValues()));
    piece.parts().forEach((part, fields) -> checkPart(part, fields, count));
    List<PieceProfiles> listed = new ArrayList<>();
    for (PieceProfiles state : head.getProfiles()) {
      int boundary = state.getBoundary();
      Limits.check("the boundary", boundary, 0, tile.fluxesPart() - 1L);
      if (state.getColumns() != null) {
        tile.state(state, count(state.getColumns(), tile.columns().count()));
        listed.add(state);
      } else if (tile.spec.detail() == Detail.PROFILES && head.getColumns() == null) {
        piece.parts().put(boundary, tile.reduce(state));
      } else {
        throw new BadInputException("the record has profiles, and the run needs column integrals");
      }
    }
    head.setProfiles(listed);
    return piece;
  }

  private void checkUnfinished(Piece head) {
    int[] unfinished = Packed.numbers(head.getUnfinished());
    int[] own = head.getColumns() == null ? null : Packed.numbers(head.getColumns());
    for (int column : unfinished) {
      if (!tile.spec.gradients()
          || tile.columns().position(column) >= tile.tile.size()
          || (own != null && Arrays.binarySearch(own, column) < 0)) {
        throw new BadInputException("column " + column + " cannot be unfinished");
      }
    }
  }

  /** A part may lack all but the fields that no step can do without, and may have any others. */
  private void checkPart(int part, Map<String, double[]> fields, int count) {
    Limits.check("the boundary", part, 0, tile.fluxesPart());
    if (part < tile.fluxesPart() && tile.spec.detail() != Detail.COLUMNS) {
      throw new BadInputException("the record has column integrals, and the run needs profiles");
    }
    Packed.require(fields, tile.needed(part), name -> count);
    Packed.require(fields, List.copyOf(fields.keySet()), name -> count);
  }

  /** The number of columns, which must be in order and at positions before {@code end}. */
  private int count(ByteBuffer packed, int end) {
    int[] numbers = Packed.numbers(packed);
    Limits.check("the number of columns", numbers.length, 1, end);
    TileColumns columns = tile.columns();
    for (int n = 0; n < numbers.length; n++) {
      if ((n > 0 && numbers[n] <= numbers[n - 1]) || columns.position(numbers[n]) >= end) {
        throw new BadInputException("column " + numbers[n] + " is out of order, or not the tile's");
      }
    }
    return numbers.length;
  }
}
