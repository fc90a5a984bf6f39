package org.msebudget.app.topology.tile;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.Address;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.causes.Sampling;
import org.msebudget.core.causes.TileSample;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.compare.DailyMeans;
import org.msebudget.core.compare.Profiles;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.mesh.TileNeighbours;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.StepInput;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Tiling;

/** What is fixed for one tile of one run, and so what its records must look like. */
public final class OpenTile {
  /** The key of its first opening, in its part of the store. */
  public static final String OPENED = "opened";

  public final Address address;
  public final String key;
  public final RunSpec spec;
  public final Tile tile;
  private final double[] zs;

  /** The surface altitude by position among its {@link #columns}, as far as that is known. */
  public double[] altitudes = {};

  public Regions regions;
  public TileSample sample;
  public final AreaSums areaSums;

  public final boolean estimatesFromDailyMeans;
  private final Sampling sampling;
  private final ArrayLayout padded;
  private final double[] paddedZs;
  private final Map<String, double[]> fixed;
  private final Cells cells;
  private final Neighbourhood neighbourhood;
  private final List<List<String>> needed = new ArrayList<>();

  private @Nullable Reduction reduction;
  private @Nullable TileColumns columns;

  /**
   * Checks the opening, and throws {@link BadInputException} if it is not one that a shim sends.
   */
  public OpenTile(TileOpened opened) {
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
    sampling = new Sampling(spec);
    setFixedFields(fixed);
    areaSums = new AreaSums(spec);

    estimatesFromDailyMeans = !DailyMeans.terms(spec).isEmpty();
    for (int b = 0; b < spec.schemes().boundaries(); b++) {
      needed.add(Integrals.at(spec, b));
    }
    needed.add(spec.fluxNames());
  }

  /** The tile with this key, if it has been opened. */
  public static Optional<OpenTile> stored(PrefixedStore all, String key) {
    return all.within(key).find(OPENED, TileOpened.class).map(OpenTile::new);
  }

  private void requireFixedFields(TileOpened opened) {
    Grid grid = spec.grid();
    List<String> names = new ArrayList<>(Cells.fields(grid));
    names.addAll(TileNeighbours.fields(grid));
    names.addAll(opened.getShared() ? List.of() : claimedFields());
    Packed.require(
        fixed,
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
  public List<String> claimedFields() {
    List<String> names = new ArrayList<>(List.of(Tiling.SURFACE_ALTITUDE));
    names.addAll(Regions.fixedFields(spec));
    return names;
  }

  /** As they were in its first opening, without a halo; NaN if that left them to claims. */
  public Map<String, double[]> fixedFields() {
    return fixed;
  }

  /** Takes the {@link #claimedFields}, which start with the tile's own columns and may be NaN. */
  public void setFixedFields(Map<String, double[]> known) {
    altitudes = get(known, Tiling.SURFACE_ALTITUDE);
    System.arraycopy(altitudes, 0, zs, 0, zs.length);
    Map<String, double[]> shares = new HashMap<>(fixed);
    for (String name : Regions.fixedFields(spec)) {
      shares.put(name, Arrays.stream(get(known, name)).map(x -> Double.isNaN(x) ? 0 : x).toArray());
    }
    regions = new Regions(spec, tile, shares);
    double[] latitudes = IntStream.range(0, zs.length).mapToDouble(cells::lat).toArray();
    sample =
        new TileSample(
            sampling,
            tile,
            latitudes,
            shares.getOrDefault(Regions.LAND_FRACTION, new double[zs.length]),
            regions::isJudged);
  }

  public TileColumns columns() {
    if (columns == null) {
      columns = new TileColumns(neighbourhood, spec.grid().numbers(tile), spec.gradients());
    }
    return columns;
  }

  /** On a mesh, gives an extreme the place that no reader could find from its column's number. */
  public void locate(@Nullable Extreme at) {
    if (at != null && spec.grid().domain() instanceof Mesh) {
      at.setLat(cells.lat(at.getCol() - tile.col()));
      at.setLon(cells.lon(at.getCol() - tile.col()));
    }
  }

  public String describe() {
    return spec.grid().describe(tile);
  }

  /** The number of the part that follows a step's boundaries. */
  public int fluxesPart() {
    return spec.schemes().boundaries();
  }

  /** The names of the fields that a step cannot do without, at a boundary or among its fluxes. */
  public List<String> needed(int part) {
    return needed.get(part);
  }

  /** The model's fields in some profiles, each of which must have so many values in a layer. */
  public Map<Field, double[]> state(PieceProfiles profiles, int columns) {
    Map<String, double[]> byLabel = Packed.unpack(profiles.getFields());
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    for (Field field : spec.fieldsAt(profiles.getBoundary())) {
      int layers = spec.layers(field);
      Packed.require(byLabel, List.of(field.label()), name -> columns * layers);
      state.put(field, get(byLabel, field.label()));
    }
    return state;
  }

  /** The column integrals of a state of the whole tile, and what the comparison takes from it. */
  public Map<String, double[]> reduce(PieceProfiles profiles) {
    if (paddedZs.length == 0) {
      throw new BadInputException("the run began with lists of columns, so it takes no profiles");
    }
    int boundary = profiles.getBoundary();
    ArrayLayout layout =
        spec.readsNeighbours(boundary) ? padded : new ArrayLayout(spec.grid(), tile, 0);
    Map<Field, double[]> state = state(profiles, layout.layerSize());
    if (reduction == null) {
      reduction = new Reduction(spec, tile, 1);
    }
    Map<String, double[]> reduced = reduction.allocate(boundary);
    reduction.reduce(boundary, layout, paddedZs, state, reduced);
    if (spec.comparesAt(boundary)) {
      reduced.putAll(new Profiles(spec, tile, paddedZs, state).reduce());
    }
    return reduced;
  }

  /** A whole step of the tile, as the terms read it. */
  public StepInput input(StepPiece whole) {
    return new StepInput(spec, zs, List.copyOf(whole.parts().values()));
  }
}
