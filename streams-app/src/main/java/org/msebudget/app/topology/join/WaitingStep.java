package org.msebudget.app.topology.join;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.app.topology.tile.TileColumns;
import org.msebudget.avro.Piece;
import org.msebudget.schemas.StepPiece;

/**
 * The pieces that a tile has of one step, and what they still lack. Its sets have a bit for each
 * position among the tile's {@link TileColumns}.
 */
final class WaitingStep {
  private static final String STEPS = "waiting";

  /**
   * The pieces whose boundaries are joined. Openings are kept apart, so that half a step from
   * before a crash is never blended with the rest of it from after the restart.
   */
  private record Source(long attempt, @Nullable ByteBuffer columns) {
    Source(Piece head) {
      this(head.getAttempt(), head.getColumns());
    }
  }

  final long number;

  /** The wall-clock time of its latest piece. */
  long lastArrival;

  /** Whether the leaks of all that has come have been judged. */
  boolean judged;

  /** Whether a publisher of it has also sent the step before. */
  boolean followsOn;

  /** The latest opening among its pieces. */
  long attempt;

  private final OpenTile tile;
  private final PrefixedStore store;
  private final Map<Source, BitSet> boundaries = new HashMap<>();

  /** The columns that have every boundary, and those of them that need no profiles. */
  private final BitSet arrived = new BitSet();

  private final BitSet finished = new BitSet();

  /** The columns whose profiles have come. A piece has them on both sides of the core. */
  private final BitSet profiled = new BitSet();

  private int saved;
  private @Nullable StepPiece unsaved;

  /** Goes on from what the tile's store has of the step, if anything. */
  WaitingStep(OpenTile tile, PrefixedStore ofTile, long number) {
    this.tile = tile;
    this.number = number;
    store = ofTile.within(STEPS).within(Long.toString(number));
    for (; store.has(Integer.toString(saved)); saved++) {
      note(load(saved));
    }
  }

  /** The steps that wait in a tile's store. */
  static List<Long> stored(PrefixedStore ofTile) {
    return ofTile.within(STEPS).keys(Integer.MAX_VALUE).stream()
        .map(key -> Long.valueOf(key.substring(0, key.indexOf('/'))))
        .distinct()
        .toList();
  }

  private StepPiece load(int n) {
    return StepPiece.of(store.get(Integer.toString(n), Piece.class));
  }

  /** Holds a piece in memory until {@link #save}, or returns false if it brings nothing new. */
  boolean add(StepPiece piece) {
    int before = news();
    note(piece);
    unsaved = news() > before ? piece : null;
    return unsaved != null;
  }

  private int news() {
    return arrived.cardinality()
        + finished.cardinality()
        + profiled.cardinality()
        + boundaries.values().stream().mapToInt(BitSet::cardinality).sum();
  }

  private void note(StepPiece piece) {
    Piece head = piece.head();
    followsOn |= head.getFollowsOn();
    attempt = Math.max(attempt, head.getAttempt());
    boolean complete = Assembly.isComplete(tile, piece);
    if (!complete && !piece.parts().isEmpty()) {
      BitSet given = boundaries.computeIfAbsent(new Source(head), source -> new BitSet());
      piece.parts().keySet().forEach(given::set);
      complete = given.cardinality() > tile.fluxesPart();
    }
    if (complete) {
      BitSet its = set(head.getColumns());
      arrived.or(its);
      its.andNot(set(head.getUnfinished()));
      finished.or(its);
    }
    head.getProfiles().stream()
        .filter(state -> state.getBoundary() == tile.spec.schemes().beforeCore())
        .forEach(state -> profiled.or(set(state.getColumns())));
  }

  private BitSet set(@Nullable ByteBuffer numbers) {
    BitSet set = new BitSet();
    if (numbers == null) {
      set.set(0, tile.tile.size());
    } else if (numbers.hasRemaining()) {
      Arrays.stream(tile.columns().positions(numbers)).forEach(set::set);
    }
    return set;
  }

  void save() {
    if (unsaved != null) {
      store.put(Integer.toString(saved++), unsaved.encode());
      unsaved = null;
      judged = false;
    }
  }

  void remove() {
    IntStream.range(0, saved).forEach(n -> store.remove(Integer.toString(n)));
  }

  /** Its pieces in the order of arrival, with those of one {@link Source} made into one. */
  List<StepPiece> pieces() {
    List<StepPiece> pieces = new ArrayList<>();
    Map<Source, NavigableMap<Integer, Map<String, double[]>>> parts = new HashMap<>();
    Stream.concat(IntStream.range(0, saved).mapToObj(this::load), Stream.ofNullable(unsaved))
        .forEach(
            piece -> {
              if (Assembly.isComplete(tile, piece) || piece.parts().isEmpty()) {
                pieces.add(piece);
                return;
              }
              var ofSource = parts.computeIfAbsent(new Source(piece.head()), s -> new TreeMap<>());
              piece.parts().forEach(ofSource::putIfAbsent);
              // The piece with the fluxes has the step's time and its halo checks.
              if (piece.parts().containsKey(tile.fluxesPart())) {
                pieces.add(new StepPiece(piece.head(), ofSource));
              }
            });
    return pieces;
  }

  boolean hasColumns() {
    return !arrived.isEmpty();
  }

  /** Profiles are enough: they show that the step was taken, though the tile's own node is lost. */
  boolean canCount() {
    return hasColumns() || !profiled.isEmpty();
  }

  boolean hasOwnColumns() {
    return arrived.cardinality() == tile.tile.size();
  }

  boolean isWhole() {
    return firstLacking() < 0;
  }

  /** The position of a column that the step still needs, or -1 if it is whole. */
  int firstLacking() {
    if (!hasOwnColumns()) {
      return arrived.nextClearBit(0);
    }
    for (int i = finished.nextClearBit(0); i < tile.tile.size(); i = finished.nextClearBit(i + 1)) {
      int lacking = tile.columns().firstLacking(i, profiled);
      if (lacking >= 0) {
        return lacking;
      }
    }
    return -1;
  }
}
