package org.msebudget.app.topology.join;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.app.topology.tile.TileColumns;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.core.column.ColumnIndex;
import org.msebudget.core.column.ListReduction;
import org.msebudget.core.quantity.Field;
import org.msebudget.schemas.Packed;

/**
 * Takes the gradients of a tile's columns whose neighbours are on other nodes, with the kernel that
 * the nodes use. A neighbour whose profiles have not come is NaN.
 */
final class RimReduction {
  private final OpenTile tile;
  private final TileColumns columns;

  // One step's rim is usually the last one's.
  private int[][] lastShape = {};
  private @Nullable ListReduction reduction;

  RimReduction(OpenTile tile) {
    this.tile = tile;
    columns = tile.columns();
  }

  /** The integrals of the columns at these positions, at a boundary beside the core. */
  Map<String, double[]> reduce(int[] positions, int boundary, List<PieceProfiles> given) {
    // In an order that does not depend on which node came first.
    List<PieceProfiles> profiles =
        given.stream()
            .filter(state -> state.getBoundary() == boundary)
            .sorted(Comparator.comparing(PieceProfiles::getColumns))
            .toList();
    List<int[]> parts = new ArrayList<>();
    List<Map<Field, double[]>> states = new ArrayList<>();
    for (PieceProfiles state : profiles) {
      int[] numbers = Packed.numbers(state.getColumns());
      parts.add(numbers);
      states.add(tile.state(state, numbers.length));
    }
    int[] absent = absent(positions, parts);
    parts.add(absent);
    states.add(unknown(boundary, absent.length));
    int[] rim = Arrays.stream(positions).map(columns::number).toArray();
    int[][] shape = parts.toArray(new int[parts.size() + 1][]);
    shape[parts.size()] = rim;
    if (reduction == null || !Arrays.deepEquals(shape, lastShape)) {
      reduction = new ListReduction(tile.spec, columns.neighbourhood, new ColumnIndex(parts), rim);
      lastShape = shape;
    }
    double[][] altitudes =
        parts.stream()
            .map(part -> Arrays.stream(part).mapToDouble(this::altitude).toArray())
            .toArray(double[][]::new);
    return reduction.reduce(altitudes, states, 1);
  }

  private double altitude(int column) {
    int position = columns.position(column);
    return position < tile.altitudes.length ? tile.altitudes[position] : Double.NaN;
  }

  private int[] absent(int[] positions, List<int[]> parts) {
    BitSet absent = new BitSet();
    Arrays.stream(positions).flatMap(columns::stencil).forEach(absent::set);
    parts.forEach(part -> Arrays.stream(part).map(columns::position).forEach(absent::clear));
    return absent.stream().map(columns::number).toArray();
  }

  private Map<Field, double[]> unknown(int boundary, int count) {
    double[] unknown = new double[count * tile.spec.levels().count()];
    Arrays.fill(unknown, Double.NaN);
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    tile.spec.fieldsAt(boundary).forEach(field -> state.put(field, unknown));
    return state;
  }
}
