package org.msebudget.app.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.msebudget.app.topology.tile.ProcessedInput;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepReference;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Openings;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepReferences;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.TopicReader;
import org.msebudget.schemas.Wire;

/** The snapshots topic of a {@link Rig}, whose offsets start from 0 again after a restart. */
final class FedInput implements ProcessedInput {
  final List<byte[]> records = new ArrayList<>();
  boolean outlastsBudgets = true;
  long mostHeldBytes = Long.MAX_VALUE;
  long mostHeapBytes = Long.MAX_VALUE;

  /** What was fed before the restart; null where it has expired. */
  final List<byte[]> earlier = new ArrayList<>();

  /** The number of steps whose terms had to be computed again. */
  int resolved;

  FedInput afterRestart() {
    FedInput next = new FedInput();
    next.earlier.addAll(records);
    return next;
  }

  /** What a reader makes of a reference, with these openings in the runs topic beside those fed. */
  StepBudget budget(StepReference reference, List<TileOpened> registered) {
    Address address = reference.getAddress();
    List<SpecificRecord> fixed = new ArrayList<>(registered);
    Stream.concat(earlier.stream(), records.stream())
        .filter(
            bytes -> Wire.holds(bytes, TileOpened.class) || Wire.holds(bytes, ColumnClaim.class))
        .forEach(bytes -> fixed.add(Wire.decode(bytes)));
    fixed.removeIf(record -> !Openings.address(record).orElseThrow().equals(address));
    TileOpened opened = (TileOpened) fixed.get(0);
    RunSpec spec = Descriptions.spec(opened.getRun());
    resolved++;
    return StepReferences.budget(
        reference,
        Wire.decode(records.get((int) reference.getOffset()), WholeStep.class),
        spec,
        altitude(spec.grid(), opened, fixed));
  }

  private static double[] altitude(Grid grid, TileOpened opened, List<SpecificRecord> fixed) {
    Tile tile = Keys.tile(opened.getAddress().getTile());
    if (!opened.getShared()) {
      double[] padded = Packed.unpack(opened.getFields()).get(Tiling.SURFACE_ALTITUDE);
      return Tiling.altitudeLayout(grid, tile).extract(padded, tile, false);
    }
    double[] whole = new double[grid.whole().size()];
    for (SpecificRecord record : fixed) {
      if (record instanceof ColumnClaim claim) {
        int[] columns = Packed.numbers(claim.getColumns());
        double[] zs = Packed.unpack(claim.getFields()).get(Tiling.SURFACE_ALTITUDE);
        IntStream.range(0, columns.length).forEach(n -> whole[columns[n]] = zs[n]);
      }
    }
    return grid.whole().cut(whole, tile);
  }

  @Override
  public boolean outlastsBudgets() {
    return outlastsBudgets;
  }

  @Override
  public long mostHeldBytes() {
    return mostHeldBytes;
  }

  @Override
  public long mostHeapBytes() {
    return mostHeapBytes;
  }

  @Override
  public void read(int partition, SortedSet<Long> offsets, TopicReader.Handler each) {
    for (long offset : offsets) {
      byte[] value = earlier.get((int) offset);
      if (value != null) {
        each.accept(new ConsumerRecord<>(Topic.SNAPSHOTS.id(), partition, offset, "", value));
      }
    }
  }
}
