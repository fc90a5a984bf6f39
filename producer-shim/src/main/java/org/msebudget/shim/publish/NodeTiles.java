package org.msebudget.shim.publish;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.HalfStep;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.column.ColumnIndex;
import org.msebudget.core.column.ColumnIndex.Selection;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Version;
import org.msebudget.schemas.Wire;

/** A node's dealings with the run's tiles: which read each column, opening, claiming and ending. */
final class NodeTiles {
  /** The first rank's patch, for what all ranks have in common. */
  final OpenPatch run;

  private final long attempt;
  private final RunTiles known;

  /** The openings of a rectangle that has its tiles to itself; none if the tiles are shared. */
  private final List<TileOpened> exclusive;

  private final Sink sink;
  private final List<Tile> tiles = new ArrayList<>();
  private final List<Tile> patchOfTile = new ArrayList<>();
  private final BitSet opened = new BitSet();

  /** In order, each column in the upper half with a tile that reads it in the lower. */
  private final long[] readers;

  /** For each tile, the last step that it was sent. */
  private final Map<Tile, Long> lastSent = new HashMap<>();

  /** For ranks that share the run's tiles, and claim their columns. */
  NodeTiles(OpenPatch run, RunTiles known, Sink sink) {
    this(run, known, List.of(), sink);
  }

  /** For a rectangle that has its tiles to itself. */
  NodeTiles(OpenPatch run, List<TileOpened> openings, Sink sink) {
    this(
        run,
        new RunTiles(List.of(run.layout.owned()), Set.of(), openings.get(0).getAttempt()),
        openings,
        sink);
  }

  private NodeTiles(OpenPatch run, RunTiles known, List<TileOpened> exclusive, Sink sink) {
    this.run = run;
    this.known = known;
    this.exclusive = exclusive;
    this.sink = sink;
    attempt = known.attempt();
    LongStream.Builder pairs = LongStream.builder();
    for (Tile patch : known.patches()) {
      for (Tile tile : Tiling.of(run.spec, patch)) {
        int[] own = run.spec.grid().numbers(tile);
        boolean rims = run.lacksNeighbours() && run.spec.gradients();
        int[] ring = rims ? run.geometry.neighbourhood().ring(own) : new int[0];
        IntStream.concat(Arrays.stream(own), Arrays.stream(ring))
            .forEach(column -> pairs.add(((long) column << Integer.SIZE) | tiles.size()));
        tiles.add(tile);
        patchOfTile.add(patch);
      }
    }
    readers = pairs.build().sorted().toArray();
  }

  /** By the number of each tile that holds or borders any of these columns: those that it does. */
  SortedMap<Integer, int[]> readersOf(ColumnIndex held) {
    Map<Integer, IntStream.Builder> found = new TreeMap<>();
    held.columns()
        .forEach(
            column -> {
              int at = Arrays.binarySearch(readers, (long) column << Integer.SIZE);
              for (at = at < 0 ? -at - 1 : at;
                  at < readers.length && readers[at] >> Integer.SIZE == column;
                  at++) {
                found.computeIfAbsent((int) readers[at], tile -> IntStream.builder()).add(column);
              }
            });
    SortedMap<Integer, int[]> columns = new TreeMap<>();
    found.forEach((tile, builder) -> columns.put(tile, builder.build().toArray()));
    return columns;
  }

  Tile tile(int number) {
    return tiles.get(number);
  }

  /** Tells the tiles that read a rank's columns who owns them, and their fixed fields. */
  void claim(OpenPatch rank) {
    if (!exclusive.isEmpty()) {
      exclusive.forEach(opening -> register(opening.getAddress(), Wire.encode(opening)));
      opened.set(0, tiles.size());
      return;
    }

    ColumnIndex held = new ColumnIndex(List.of(rank.numbers()));
    Map<String, double[]> fixed = rank.fixedFields();
    long now = System.currentTimeMillis();
    readersOf(held)
        .forEach(
            (tile, columns) -> {
              open(tile);
              for (int[] some : Tiling.records(columns, fixed.size())) {
                claim(run.address(tile(tile)), now, some, held.select(some), fixed);
              }
            });
  }

  private void claim(
      Address address, long now, int[] columns, Selection selection, Map<String, double[]> fixed) {
    Map<String, double[]> fields = new LinkedHashMap<>();
    fixed.forEach((name, all) -> fields.put(name, selection.gather(new double[][] {all})));
    register(
        address,
        Wire.encode(
            new ColumnClaim(address, attempt, now, Packed.numbers(columns), Packed.pack(fields))));
  }

  private void register(Address tile, byte[] record) {
    sink.send(Topic.SNAPSHOTS, Keys.of(tile), record);
    sink.send(Topic.RUNS, run.spec.id(), record);
  }

  /** Opens every tile of the tile's patch, since a run keeps count of its patches' openings. */
  private void open(int number) {
    if (opened.get(number)) {
      return;
    }
    Tile patch = patchOfTile.get(number);
    int first = patchOfTile.indexOf(patch);
    int end = patchOfTile.lastIndexOf(patch) + 1;
    for (Tile tile : tiles.subList(first, end)) {
      TileOpened opening =
          new TileOpened(
              run.address(tile),
              attempt,
              run.description,
              Keys.rectangle(patch),
              end - first,
              Packed.pack(run.geometry.fields(tile)),
              true);
      send(opening.getAddress(), opening);
      if (known.registered().contains(tile)) {
        opening.setFields(List.of());
      }
      sink.send(Topic.RUNS, run.spec.id(), Wire.encode(opening));
    }
    opened.set(first, end);
  }

  /** An empty piece of a step for a tile. */
  StepPiece piece(Tile tile, long step) {
    StepPiece piece = StepPiece.empty(run.address(tile), attempt, step, Version.NUMBER);
    piece.head().setPublishedAt(System.currentTimeMillis());
    return piece;
  }

  void send(StepPiece piece) {
    Address address = piece.head().getAddress();
    if (!piece.parts().isEmpty()) {
      Long before = lastSent.put(Keys.tile(address.getTile()), piece.step());
      piece.head().setFollowsOn(before != null && before == piece.step() - 1);
    }
    sink.send(Topic.SNAPSHOTS, Keys.of(address), piece.encode());
  }

  /** Sends each tile of a rectangle its three-dimensional state at one boundary. */
  void sendProfiles(OpenPatch rank, long step, int boundary, Map<Field, double[]> state) {
    boolean halo = run.spec.readsNeighbours(boundary);
    for (Tile tile : tiles) {
      Map<String, double[]> own = new LinkedHashMap<>();
      state.forEach((field, all) -> own.put(field.label(), rank.layout.extract(all, tile, halo)));
      StepPiece piece = piece(tile, step);
      Packed.lend(
          own,
          fields -> {
            piece.head().getProfiles().add(new PieceProfiles(boundary, null, fields));
            send(piece);
          });
    }
  }

  private void send(Address address, SpecificRecord record) {
    sink.send(Topic.SNAPSHOTS, Keys.of(address), Wire.encode(record));
  }

  void end(long steps, boolean andAHalf) {
    if (andAHalf) {
      Address first = run.address(tile(opened.nextSetBit(0)));
      send(first, new HalfStep(first, attempt, steps));
    }

    opened.stream()
        .mapToObj(tile -> run.address(tile(tile)))
        .forEach(address -> send(address, new EndOfRun(address, attempt, steps)));
    opened.stream()
        .mapToObj(patchOfTile::get)
        .distinct()
        .map(patch -> Wire.encode(new EndOfRun(run.address(patch), attempt, steps)))
        .forEach(end -> sink.send(Topic.RUNS, run.spec.id(), end));
    sink.flush();
  }
}
