package org.msebudget.app.topology.tile;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.avro.Address;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.causes.CluePlan;
import org.msebudget.core.causes.TileClues;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.compare.DailyMeans;
import org.msebudget.core.compare.Profiles;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.mesh.TileNeighbours;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.WholeSteps;

/** What is fixed for one tile of one run, and so what its records must look like. */
final class OpenTile {
  final Address address;
  final String key;
  final RunSpec spec;
  final Tile tile;
  final double[] zs;
  Regions regions;
  TileClues clues;
  final AreaSums areaSums;
  final WholeSteps wholeSteps;
  final boolean estimatesFromDailyMeans;
  private final CluePlan cluePlan;
  private final ArrayLayout padded;
  private final double[] paddedZs;
  private final Map<String, double[]> fixed;
  private final Cells cells;
  private final Neighbourhood neighbourhood;
  private final List<List<String>> integrals = new ArrayList<>();

  private @Nullable Reduction reduction;

  /**
   * Checks the opening, and throws {@link BadInputException} if it is not one that a shim sends.
   */
  OpenTile(TileOpened opened) {
    address = opened.getAddress();
    key = Keys.of(address);
    spec = Descriptions.spec(opened.getRun());
    tile = Keys.tile(address.getTile());
    Tile patch = Keys.tile(opened.getPatch());
    if (!spec.id().equals(address.getRun())
        || !spec.grid().whole().contains(patch)
        || !patch.contains(tile)
        || !Tiling.fits(spec, tile)) {
      throw new BadInputException(
          "the tile (" + tile.describe() + ") does not fit its run or patch");
    }
    Limits.check("the number of tiles", opened.getPatchTiles(), 1, patch.size());
    padded = Tiling.altitudeLayout(spec.grid(), tile);
    fixed = Packed.unpack(opened.getFields());
    requireFixedFields(opened);
    cells = new Cells(spec.grid(), tile, fixed);
    neighbourhood = TileNeighbours.of(spec.grid(), tile, fixed);
    paddedZs = fixed.getOrDefault(Tiling.SURFACE_ALTITUDE, new double[0]);
    zs = new double[tile.size()];
    if (opened.getShared()) {
      double[] unknown = new double[tile.size()];
      Arrays.fill(unknown, Double.NaN);
      claimedFields().forEach(name -> fixed.put(name, unknown));
    } else {
      fixed.put(Tiling.SURFACE_ALTITUDE, padded.extract(paddedZs, tile, false));
    }
    cluePlan = new CluePlan(spec);
    setFixedFields(fixed);
    areaSums = new AreaSums(spec);
    wholeSteps = new WholeSteps(spec);
    estimatesFromDailyMeans = !DailyMeans.terms(spec).isEmpty();
    for (int b = 0; b < spec.schemes().boundaries(); b++) {
      integrals.add(Integrals.at(spec, b));
    }
  }

  private void requireFixedFields(TileOpened opened) {
    Grid grid = spec.grid();
    List<String> names = new ArrayList<>(Cells.fields(grid));
    names.addAll(TileNeighbours.fields(grid));
    names.addAll(opened.getShared() ? List.of() : claimedFields());
    Packed.require(
        opened.getFields(),
        names,
        name -> {
          if (TileNeighbours.fields(grid).contains(name)) {
            return get(fixed, name).length;
          }
          return name.equals(Tiling.SURFACE_ALTITUDE)
              ? padded.layerSize()
              : tile.size() * Cells.valuesPerColumn(grid, name);
        });
  }

  /** The names of the fixed fields that come from the owners of its columns. */
  List<String> claimedFields() {
    List<String> names = new ArrayList<>(List.of(Tiling.SURFACE_ALTITUDE));
    names.addAll(Regions.fixedFields(spec));
    return names;
  }

  /** As they were in its first opening, without a halo; NaN if that left them to claims. */
  Map<String, double[]> fixedFields() {
    return fixed;
  }

  /** Takes the {@link #claimedFields}, which start with the tile's own columns and may be NaN. */
  void setFixedFields(Map<String, double[]> known) {
    System.arraycopy(get(known, Tiling.SURFACE_ALTITUDE), 0, zs, 0, zs.length);
    Map<String, double[]> shares = new HashMap<>(fixed);
    for (String name : Regions.fixedFields(spec)) {
      shares.put(name, Arrays.stream(get(known, name)).map(x -> Double.isNaN(x) ? 0 : x).toArray());
    }
    regions = new Regions(spec, tile, shares);
    double[] latitudes = IntStream.range(0, zs.length).mapToDouble(cells::lat).toArray();
    clues =
        new TileClues(
            cluePlan,
            tile,
            latitudes,
            shares.getOrDefault(Regions.LAND_FRACTION, new double[zs.length]));
  }

  TileColumns columns() {
    return new TileColumns(neighbourhood, spec.grid().numbers(tile), spec.gradients());
  }

  /** On a mesh, gives an extreme the place that no reader could find from its column's number. */
  void locate(@Nullable Extreme at) {
    if (at != null && spec.grid().isMesh()) {
      at.setLat(cells.lat(at.getCol() - tile.col()));
      at.setLon(cells.lon(at.getCol() - tile.col()));
    }
  }

  String describe() {
    return spec.grid().describe(tile);
  }

  /** The number of the part that follows a step's boundaries. */
  int fluxesPart() {
    return spec.schemes().boundaries();
  }

  /** The checksum of a part's fields without the clues, which one release sends and another not. */
  int checksum(int part, Map<String, double[]> fields) {
    List<String> names = new ArrayList<>(fields.keySet());
    if (part < fluxesPart()) {
      List<String> all = wholeSteps.names(part);
      names.removeAll(all.subList(integrals.get(part).size(), all.size()));
    }
    return Packed.checksum(fields, names);
  }

  void check(Fluxes fluxes) {
    requireWhole();
    checkHead(fluxes);
    Packed.require(fluxes.getFields(), spec.fluxNames(), name -> tile.size());
  }

  /** Checks all but the fields. */
  void checkHead(Fluxes fluxes) {
    Limits.check("the step", fluxes.getStep(), 0, Limits.STEPS);
    Limits.check("the number of halo checks", fluxes.getSeams().size(), 0, 4L * fluxesPart());
  }

  private void requireWhole() {
    if (paddedZs.length == 0) {
      throw new BadInputException(
          "the run began with lists of columns, so its tiles take only fragments");
    }
  }

  /** The snapshot itself, once checked, or its column integrals if it holds profiles. */
  Snapshot columns(Snapshot snapshot) {
    requireWhole();
    int boundary = snapshot.getBoundary();
    Limits.check("the step", snapshot.getStep(), 0, Limits.STEPS);
    Limits.check("the boundary", boundary, 0, fluxesPart() - 1L);
    if (spec.detail() == Detail.COLUMNS) {
      boolean clues = snapshot.getFields().size() > integrals.get(boundary).size();
      Packed.require(
          snapshot.getFields(),
          clues ? wholeSteps.names(boundary) : integrals.get(boundary),
          name -> tile.size());
      return snapshot;
    }
    ArrayLayout layout =
        spec.readsNeighbours(boundary) ? padded : new ArrayLayout(spec.grid(), tile, 0);
    Packed.require(
        snapshot.getFields(),
        spec.fieldsAt(boundary).stream().map(Field::label).toList(),
        name -> layout.layerSize() * (name.equals(Field.PS.label()) ? 1 : spec.levels().count()));
    Map<String, double[]> byLabel = Packed.unpack(snapshot.getFields());
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    spec.fieldsAt(boundary).forEach(field -> state.put(field, get(byLabel, field.label())));
    if (reduction == null) {
      reduction = new Reduction(spec, tile, 1);
    }
    Map<String, double[]> reduced = reduction.allocate(boundary);
    reduction.reduce(boundary, layout, paddedZs, state, reduced);
    if (spec.comparesAt(boundary)) {
      reduced.putAll(new Profiles(spec, tile, paddedZs, state).reduce());
    }
    return new Snapshot(
        address, snapshot.getAttempt(), snapshot.getStep(), boundary, Packed.pack(reduced));
  }
}
