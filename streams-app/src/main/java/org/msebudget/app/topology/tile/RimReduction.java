package org.msebudget.app.topology.tile;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.RimProfiles;
import org.msebudget.core.column.ColumnIndex;
import org.msebudget.core.column.ListReduction;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Packed;

/**
 * Takes the gradients of a tile's columns whose neighbours are on other nodes, with the kernel that
 * the nodes use. A neighbour whose profiles have not come is NaN.
 */
final class RimReduction {
  private final RunSpec spec;
  private final TileColumns columns;

  // One step's rim is usually the last one's.
  private int[][] lastShape = {};
  private @Nullable ListReduction reduction;

  RimReduction(RunSpec spec, TileColumns columns) {
    this.spec = spec;
    this.columns = columns;
  }

  /** The integrals of the columns at these positions, before the core and after it. */
  List<Map<String, double[]>> reduce(int[] positions, List<RimProfiles> given, double[] zs) {
    // In an order that does not depend on which node came first.
    List<RimProfiles> profiles = new ArrayList<>(given);
    profiles.sort((a, b) -> a.getColumns().compareTo(b.getColumns()));
    List<int[]> parts = new ArrayList<>();
    profiles.forEach(part -> parts.add(Packed.numbers(part.getColumns())));
    int[] rim = Arrays.stream(positions).map(columns::number).toArray();
    int[] absent = absent(positions, parts);
    parts.add(absent);
    int[][] shape = parts.toArray(new int[parts.size() + 1][]);
    shape[parts.size()] = rim;
    if (reduction == null || !Arrays.deepEquals(shape, lastShape)) {
      reduction = new ListReduction(spec, columns.neighbourhood, new ColumnIndex(parts), rim);
      lastShape = shape;
    }
    double[][] altitudes =
        parts.stream()
            .map(part -> Arrays.stream(part).mapToDouble(c -> zs[columns.position(c)]).toArray())
            .toArray(double[][]::new);
    List<Map<String, double[]>> sides = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      sides.add(reduction.reduce(altitudes, states(profiles, side, absent.length), 1));
    }
    return sides;
  }

  private int[] absent(int[] positions, List<int[]> parts) {
    BitSet absent = new BitSet();
    Arrays.stream(positions).flatMap(columns::stencil).forEach(absent::set);
    parts.forEach(part -> Arrays.stream(part).map(columns::position).forEach(absent::clear));
    return absent.stream().map(columns::number).toArray();
  }

  private List<Map<Field, double[]>> states(List<RimProfiles> profiles, int side, int absent) {
    Set<Field> fields = spec.fieldsAt(spec.schemes().beforeCore() + side);
    List<Map<Field, double[]>> states = new ArrayList<>();
    for (RimProfiles part : profiles) {
      Map<String, double[]> byLabel = Packed.unpack(part.getStates().get(side));
      states.add(new EnumMap<>(Field.class));
      fields.forEach(f -> states.get(states.size() - 1).put(f, get(byLabel, f.label())));
    }
    double[] unknown = new double[absent * spec.levels().count()];
    Arrays.fill(unknown, Double.NaN);
    states.add(new EnumMap<>(Field.class));
    fields.forEach(field -> states.get(states.size() - 1).put(field, unknown));
    return states;
  }
}
