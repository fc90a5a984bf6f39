package org.msebudget.app.topology.join;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.app.topology.tile.TileColumns;
import org.msebudget.avro.Piece;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.core.column.Integrals;
import org.msebudget.schemas.StepPiece;

/**
 * Puts a tile's step together from pieces. A column that none has given is NaN, and a field that
 * any of them lacks is absent. Of two pieces with one column the first stands, unless only the
 * second has finished it.
 */
final class Assembly {
  private final OpenTile tile;
  private @Nullable RimReduction rim;

  Assembly(OpenTile tile) {
    this.tile = tile;
  }

  /** Whether a piece has every boundary of its columns, and their fluxes. */
  static boolean isComplete(OpenTile tile, StepPiece piece) {
    return piece.parts().size() > tile.fluxesPart();
  }

  /** Whether a piece is all that its step needs. */
  static boolean isWhole(OpenTile tile, StepPiece piece) {
    return isComplete(tile, piece)
        && piece.head().getColumns() == null
        && !piece.head().getUnfinished().hasRemaining();
  }

  /** Without {@code withGradients}, unfinished columns stay so, which is enough for the leaks. */
  StepPiece of(long step, List<StepPiece> pieces, boolean withGradients) {
    for (StepPiece piece : pieces) {
      if (isWhole(tile, piece)) {
        return piece;
      }
    }
    List<StepPiece> complete = pieces.stream().filter(piece -> isComplete(tile, piece)).toList();
    StepPiece joined = blank(step, complete);
    BitSet arrived = new BitSet();
    BitSet unfinished = new BitSet();
    for (StepPiece piece : complete) {
      int[] targets = targets(piece.head(), arrived, unfinished);
      joined.parts().forEach((part, fields) -> scatter(get(piece.parts(), part), targets, fields));
    }
    if (withGradients && !unfinished.isEmpty()) {
      finish(joined, unfinished.stream().toArray(), pieces);
    }
    return joined;
  }

  private StepPiece blank(long step, List<StepPiece> pieces) {
    List<Piece> heads = pieces.stream().map(StepPiece::head).toList();
    String versions =
        heads.stream().map(Piece::getVersion).sorted().distinct().collect(Collectors.joining(","));
    StepPiece blank = StepPiece.empty(tile.address, 0, step, versions);
    blank.head().setSeams(heads.stream().flatMap(head -> head.getSeams().stream()).toList());
    blank.head().setSampled(heads.stream().flatMap(head -> head.getSampled().stream()).toList());
    blank.head().setPublishedAt(heads.stream().mapToLong(Piece::getPublishedAt).max().orElse(0));
    for (int part = 0; part <= tile.fluxesPart(); part++) {
      Set<String> names =
          new LinkedHashSet<>(
              part < tile.fluxesPart() ? Integrals.withClues(tile.spec, part) : tile.needed(part));
      for (StepPiece piece : pieces) {
        names.retainAll(get(piece.parts(), part).keySet());
      }
      Map<String, double[]> fields = new LinkedHashMap<>();
      for (String name : names) {
        fields.put(name, new double[tile.tile.size()]);
        Arrays.fill(get(fields, name), Double.NaN);
      }
      blank.parts().put(part, fields);
    }
    return blank;
  }

  /** The position that each column of a piece goes to, or -1 where an earlier piece stands. */
  private int[] targets(Piece head, BitSet arrived, BitSet unfinished) {
    TileColumns columns = tile.columns();
    BitSet itsUnfinished = new BitSet();
    Arrays.stream(columns.positions(head.getUnfinished())).forEach(itsUnfinished::set);
    int[] targets =
        head.getColumns() == null
            ? IntStream.range(0, tile.tile.size()).toArray()
            : columns.positions(head.getColumns());
    for (int n = 0; n < targets.length; n++) {
      int at = targets[n];
      if (arrived.get(at) && (!unfinished.get(at) || itsUnfinished.get(at))) {
        targets[n] = -1;
      } else {
        arrived.set(at);
        unfinished.set(at, itsUnfinished.get(at));
      }
    }
    return targets;
  }

  private static void scatter(
      Map<String, double[]> given, int[] targets, Map<String, double[]> fields) {
    given.forEach(
        (name, values) -> {
          double[] field = fields.get(name);
          for (int n = 0; field != null && n < targets.length; n++) {
            if (targets[n] >= 0) {
              field[targets[n]] = values[n];
            }
          }
        });
  }

  /** Takes the gradients that the nodes could not. */
  private void finish(StepPiece joined, int[] positions, List<StepPiece> pieces) {
    if (rim == null) {
      rim = new RimReduction(tile);
    }
    List<PieceProfiles> profiles =
        pieces.stream().flatMap(piece -> piece.head().getProfiles().stream()).toList();
    int beforeCore = tile.spec.schemes().beforeCore();
    for (int boundary = beforeCore; boundary <= beforeCore + 1; boundary++) {
      scatter(rim.reduce(positions, boundary, profiles), positions, get(joined.parts(), boundary));
    }
  }
}
