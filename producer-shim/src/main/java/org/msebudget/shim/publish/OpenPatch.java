package org.msebudget.shim.publish;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.Address;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.BadInputException;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Tiling;

/** A patch whose fixed fields have been checked, and the tiles that it is published in. */
public final class OpenPatch {
  final RunSpec spec;
  final ArrayLayout layout;
  final double[] zs;
  final List<Tile> tiles;
  final RunDescription description;
  final long fingerprint;
  private final Map<String, double[]> fractions;

  /** Takes the surface altitude with the halo, and the land fraction and masks without. */
  public OpenPatch(
      RunSpec spec, Tile owned, int halo, double[] zs, Map<String, double[]> fractions) {
    if (!spec.grid().whole().contains(owned)) {
      throw new BadInputException(
          "the patch ("
              + owned.describe()
              + ") is not within the grid ("
              + spec.grid().whole().describe()
              + ")");
    }
    this.spec = spec;
    this.zs = zs;
    this.fractions = fractions;
    layout = new ArrayLayout(spec.grid(), owned, halo);
    InputCheck.requireSize(Tiling.SURFACE_ALTITUDE, zs, layout, 1);
    InputCheck.requireAltitude(layout, zs);
    fractions.forEach((name, values) -> InputCheck.requireFraction(name, values, withoutHalo()));
    tiles = Tiling.of(spec, owned);
    description = Descriptions.describe(spec);
    fingerprint = Descriptions.fingerprint(description);
  }

  ArrayLayout withoutHalo() {
    return new ArrayLayout(spec.grid(), layout.owned(), 0);
  }

  Address address(Tile tile) {
    return new Address(spec.id(), fingerprint, Keys.rectangle(tile));
  }

  /** The records that open each tile. */
  public List<TileOpened> openings(long attempt) {
    List<TileOpened> openings = new ArrayList<>();
    for (Tile tile : tiles) {
      Map<String, double[]> fixed = new LinkedHashMap<>();
      fixed.put(Tiling.SURFACE_ALTITUDE, layout.extract(zs, tile, true));
      fixed.putAll(cut(fractions, tile));
      openings.add(
          new TileOpened(
              address(tile),
              attempt,
              description,
              Keys.rectangle(layout.owned()),
              tiles.size(),
              Packed.pack(fixed)));
    }
    return openings;
  }

  /** A tile's part of fields that have no halo. */
  Map<String, double[]> cut(Map<String, double[]> fields, Tile tile) {
    Map<String, double[]> part = new LinkedHashMap<>();
    fields.forEach((name, values) -> part.put(name, layout.owned().cut(values, tile)));
    return part;
  }
}
