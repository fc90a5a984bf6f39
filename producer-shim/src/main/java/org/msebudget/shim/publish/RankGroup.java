package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;
import static org.msebudget.core.column.ListReduction.byField;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.avro.Seam;
import org.msebudget.core.causes.ProfileTaker;
import org.msebudget.core.column.ColumnIndex;
import org.msebudget.core.column.ColumnIndex.Selection;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.column.ListReduction;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Tiling;

/**
 * Ranks of a node that send a step together. They finish the columns whose neighbours they hold.
 * The others are on the group's rim, and their tiles finish them from profiles.
 */
final class RankGroup {
  /**
   * What one piece with integrals is made from.
   *
   * @param columns null for all of the tile's
   * @param gradients reads the columns from the finished ones, and then those on the rim
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record PiecePlan(
      Tile tile,
      int[] numbers,
      @Nullable ByteBuffer columns,
      ByteBuffer rim,
      Selection own,
      Selection gradients) {}

  private record ProfilePlan(Tile tile, ByteBuffer columns, Selection own) {}

  private final NodeTiles tiles;
  private final RunSpec spec;

  private final double[][] zs;
  private final ColumnIndex held;
  private final BitSet holds = new BitSet();
  private final BitSet rim = new BitSet();
  private final @Nullable ListReduction reduction;
  private final double[] blankRim;
  private final List<ProfilePlan> profiles = new ArrayList<>();
  private final List<PiecePlan> pieces = new ArrayList<>();

  RankGroup(NodeTiles tiles, List<OpenPatch> ranks) {
    this.tiles = tiles;
    spec = tiles.run.spec;

    zs = ranks.stream().map(rank -> rank.zs).toArray(double[][]::new);
    held = new ColumnIndex(ranks.stream().map(OpenPatch::numbers).toList());
    held.columns().forEach(holds::set);
    Neighbourhood grid = tiles.run.geometry.neighbourhood();
    boolean gradients = tiles.run.lacksNeighbours() && spec.gradients();
    if (gradients) {
      held.columns()
          .filter(c -> !Arrays.stream(grid.around(c)).allMatch(holds::get))
          .forEach(rim::set);
    }
    int[] inner = held.columns().filter(column -> !rim.get(column)).toArray();
    reduction = gradients ? new ListReduction(spec, grid, held, inner) : null;
    blankRim = new double[rim.cardinality()];
    ColumnIndex results = new ColumnIndex(List.of(inner, rim.stream().toArray()));
    for (int number : tiles.readersOf(held).keySet()) {
      planPieces(tiles.tile(number), results);
      if (gradients) {
        planProfiles(tiles.tile(number), grid);
      }
    }
  }

  private void planPieces(Tile tile, ColumnIndex results) {
    int[] own = Arrays.stream(spec.grid().numbers(tile)).filter(holds::get).toArray();
    int values = spec.fluxNames().size();
    for (int b = 0; spec.detail() == Detail.COLUMNS && b < spec.schemes().boundaries(); b++) {
      values += Integrals.withClues(spec, b).size();
    }
    for (int[] some : Tiling.records(own, values)) {
      int[] unfinished = Arrays.stream(some).filter(rim::get).toArray();
      pieces.add(
          new PiecePlan(
              tile,
              some,
              some.length == tile.size() ? null : Packed.numbers(some),
              Packed.numbers(unfinished),
              held.select(some),
              results.select(some)));
    }
  }

  /** A tile needs every column that is read by one of its own which this group does not finish. */
  private void planProfiles(Tile tile, Neighbourhood grid) {
    int[] needed =
        Arrays.stream(spec.grid().numbers(tile))
            .filter(column -> !holds.get(column) || rim.get(column))
            .flatMap(c -> IntStream.concat(IntStream.of(c), Arrays.stream(grid.around(c))))
            .filter(holds::get)
            .sorted()
            .distinct()
            .toArray();
    for (int[] some : Tiling.records(needed, 2 * spec.fields().size() * spec.levels().count())) {
      profiles.add(new ProfilePlan(tile, Packed.numbers(some), held.select(some)));
    }
  }

  /** Sends one step, of the ranks in the order in which the group was made. */
  void send(long step, List<RankStep> ranks, int threads) {

    int beforeCore = spec.schemes().beforeCore();
    List<Map<Field, double[][]>> states = new ArrayList<>();
    Map<Integer, Map<String, double[]>> gradients = new LinkedHashMap<>();
    for (int side = 0; reduction != null && side < 2; side++) {
      List<Map<Field, double[]>> ofRanks = ofEach(ranks, side, rank -> rank.states);
      states.add(byField(ofRanks));
      gradients.put(beforeCore + side, reduction.reduce(zs, ofRanks, threads));
    }
    for (ProfilePlan plan : profiles) {
      StepPiece piece = tiles.piece(plan.tile, step);
      int boundary = beforeCore;
      for (Map<Field, double[][]> state : states) {
        piece
            .head()
            .getProfiles()
            .add(new PieceProfiles(boundary++, plan.columns, pack(state, plan.own)));
      }
      tiles.send(piece);
    }
    List<Map<String, double[][]>> parts =
        IntStream.rangeClosed(0, spec.schemes().boundaries())
            .mapToObj(part -> byField(ofEach(ranks, part, rank -> rank.parts)))
            .toList();
    List<Seam> seams = ranks.stream().flatMap(rank -> rank.seams.stream()).toList();
    for (PiecePlan plan : pieces) {
      StepPiece piece = tiles.piece(plan.tile, step);
      piece.head().setColumns(plan.columns);
      piece.head().setUnfinished(plan.rim);
      piece.head().setSeams(seams);
      piece.head().setSampled(sampled(ranks, plan));
      Map<Integer, Map<String, double[]>> own = piece.parts();
      for (int part = 0; part < parts.size(); part++) {
        if (spec.detail() == Detail.COLUMNS || part == spec.schemes().boundaries()) {
          own.put(part, gather(parts.get(part), gradients.getOrDefault(part, Map.of()), plan));
        }
      }
      if (spec.detail() == Detail.COLUMNS) {
        StepPiece.averageAroundCore(spec, get(own, beforeCore), get(own, beforeCore + 1));
      }
      tiles.send(piece);
      seams = List.of();
    }
  }

  private static List<PackedField> sampled(List<RankStep> ranks, PiecePlan plan) {
    Map<String, double[]> own = new TreeMap<>();
    ranks.forEach(rank -> own.putAll(rank.sampled));
    own.keySet().removeIf(name -> Arrays.binarySearch(plan.numbers, ProfileTaker.column(name)) < 0);
    return Packed.pack(own);
  }

  private static <T> List<T> ofEach(List<RankStep> ranks, int n, Function<RankStep, List<T>> list) {
    return ranks.stream().map(rank -> list.apply(rank).get(n)).toList();
  }

  private static List<PackedField> pack(Map<Field, double[][]> state, Selection columns) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    state.forEach((field, ofRanks) -> fields.put(field.label(), columns.gather(ofRanks)));
    return Packed.pack(fields);
  }

  private Map<String, double[]> gather(
      Map<String, double[][]> part, Map<String, double[]> gradients, PiecePlan plan) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    part.forEach(
        (name, ofRanks) ->
            fields.put(
                name,
                gradients.containsKey(name)
                    ? plan.gradients.gather(new double[][] {get(gradients, name), blankRim})
                    : plan.own.gather(ofRanks)));
    return fields;
  }
}
