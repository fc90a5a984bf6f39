package org.msebudget.schemas;

import static org.msebudget.core.Lookup.get;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.CodedField;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;

/** Codes the parts of one run's {@link WholeStep}s, and reads them back. */
public final class WholeSteps {
  /** More than a field's name and lengths take. */
  private static final int BYTES_BESIDE_FIELD = 80;

  private static final ThreadLocal<ByteBuffer> ROOM =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(Tiling.BYTES_PER_RECORD));

  /** The fields of each boundary, and then the fluxes. */
  private final List<List<String>> names = new ArrayList<>();

  private final long fieldCount;
  private final RunSpec spec;

  public WholeSteps(RunSpec spec) {
    for (int boundary = 0; boundary < spec.schemes().boundaries(); boundary++) {
      names.add(Integrals.withClues(spec, boundary));
    }
    names.add(spec.fluxNames());
    fieldCount = names.stream().mapToLong(List::size).sum();
    this.spec = spec;
  }

  /** The names of all that a boundary is reduced to, or after the last one, of the fluxes. */
  public List<String> names(int part) {
    return names.get(part);
  }

  /** Whether any step of this tile fits one record. If not, its parts must go one by one. */
  public boolean fit(Tile tile) {

    return spec.detail() == Detail.COLUMNS
        && fieldCount * (Differences.mostBytes(tile.size()) + BYTES_BESIDE_FIELD)
            <= Tiling.BYTES_PER_RECORD;
  }

  /** Codes parts that {@link #fit}, into memory that this thread's next call uses again. */
  public List<List<CodedField>> code(List<Map<String, double[]>> parts) {
    ByteBuffer room = ROOM.get().clear();
    List<List<CodedField>> coded = new ArrayList<>(parts.size());
    Map<String, double[]> before = Map.of();
    for (Map<String, double[]> part : parts) {
      List<CodedField> fields = new ArrayList<>(part.size());
      for (String name : names.get(coded.size())) {
        fields.add(
            new CodedField(name, Differences.encode(get(part, name), before.get(name), room)));
      }
      coded.add(fields);
      before = part;
    }
    return coded;
  }

  /**
   * The fields of each boundary, and then the fluxes. It throws {@link BadInputException} if the
   * record is not of this run's kind. Its tile must have been checked.
   */
  public List<Map<String, double[]>> parts(WholeStep step) {
    if (spec.detail() != Detail.COLUMNS) {
      throw new BadInputException("the record has column integrals, and the run needs profiles");
    }
    Limits.check("the number of parts", step.getParts().size(), names.size(), names.size());
    Limits.check("the number of checksums", step.getChecksums().size(), names.size(), names.size());
    int size = Keys.tile(step.getAddress().getTile()).size();
    List<Map<String, double[]>> parts = new ArrayList<>(names.size());
    Map<String, double[]> before = Map.of();
    for (List<CodedField> coded : step.getParts()) {
      Packed.requireNames(coded, CodedField::getName, names.get(parts.size()));
      Map<String, double[]> part = new LinkedHashMap<>();
      for (CodedField field : coded) {
        part.put(field.getName(), Differences.decode(field, before.get(field.getName()), size));
      }
      parts.add(part);
      before = part;
    }
    return parts;
  }

  /** The same step as a {@link Snapshot} for each boundary, and then its {@link Fluxes}. */
  public List<SpecificRecord> split(WholeStep step) {
    List<List<PackedField>> parts = parts(step).stream().map(Packed::pack).toList();
    List<SpecificRecord> records = new ArrayList<>();
    int fluxes = parts.size() - 1;
    for (int b = 0; b < fluxes; b++) {
      records.add(
          new Snapshot(step.getAddress(), step.getAttempt(), step.getStep(), b, parts.get(b)));
    }
    records.add(head(step, parts.get(fluxes)));
    return records;
  }

  /** What a step says beside its parts, in {@link Fluxes} with these fields. */
  public static Fluxes head(WholeStep step, List<PackedField> fields) {
    return new Fluxes(
        step.getAddress(),
        step.getAttempt(),
        step.getStep(),
        step.getFollowsOn(),
        step.getPublishedAt(),
        fields,
        step.getSeams());
  }

  /** The same step as a node's {@link Fragment} of all the tile's columns. */
  public Fragment fragment(WholeStep step) {
    return new Fragment(
        step.getAddress(),
        step.getAttempt(),
        step.getStep(),
        step.getPublishedAt(),
        Packed.numbers(spec.grid().numbers(Keys.tile(step.getAddress().getTile()))),
        Packed.numbers(new int[0]),
        parts(step).stream().map(Packed::pack).toList(),
        step.getSeams());
  }
}
