package org.msebudget.schemas;

import static org.msebudget.core.Lookup.get;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Address;
import org.msebudget.avro.CodedValues;
import org.msebudget.avro.Piece;
import org.msebudget.avro.PiecePart;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.ColumnValues;

/**
 * A {@link Piece} with its integrals and fluxes as arrays.
 *
 * @param head all else that the piece says; its own parts are not read
 * @param parts the fields at each boundary that it has, and after the last boundary the fluxes
 */
public record StepPiece(Piece head, NavigableMap<Integer, Map<String, double[]>> parts) {
  /** Far more than a record holds. It keeps a damaged one from claiming the heap. */
  private static final int MOST_VALUES = 1 << 20;

  private static final ThreadLocal<ByteBuffer> ROOM =
      ThreadLocal.withInitial(() -> ByteBuffer.allocate(0));

  /** A piece of all the tile's columns that holds nothing yet. */
  public static StepPiece empty(Address address, long attempt, long step, String version) {
    return new StepPiece(
        new Piece(
            address,
            attempt,
            step,
            false,
            0L,
            version,
            null,
            ByteBuffer.allocate(0),
            List.of(),
            new ArrayList<>(),
            List.of(),
            List.of()),
        new TreeMap<>());
  }

  /** Decodes the record's parts, or throws {@link BadInputException} if they are damaged. */
  public static StepPiece of(Piece piece) {
    NavigableMap<Integer, Map<String, double[]>> parts = new TreeMap<>();
    Map<String, double[]> before = Map.of();
    int room = MOST_VALUES;
    for (PiecePart part : piece.getParts()) {
      Map<String, double[]> fields = new LinkedHashMap<>();
      for (CodedValues field : part.getFields()) {
        Limits.check("the number of a field's values", field.getCount(), 1, room);
        room -= field.getCount();
        fields.put(
            field.getName(),
            Differences.decode(field, like(before, field.getName(), field.getCount())));
      }
      parts.put(part.getBoundary(), fields);
      before = fields;
    }
    piece.setParts(List.of());
    return new StepPiece(piece, parts);
  }

  public byte[] encode() {
    ByteBuffer room = room();
    List<PiecePart> coded = new ArrayList<>();
    Map<String, double[]> before = Map.of();
    for (Map.Entry<Integer, Map<String, double[]>> part : parts.entrySet()) {
      List<CodedValues> fields = new ArrayList<>();
      for (Map.Entry<String, double[]> field : part.getValue().entrySet()) {
        double[] values = field.getValue();
        double[] like = like(before, field.getKey(), values.length);
        fields.add(
            new CodedValues(field.getKey(), values.length, Differences.encode(values, like, room)));
      }
      coded.add(new PiecePart(part.getKey(), fields));
      before = part.getValue();
    }
    head.setParts(coded);
    byte[] encoded = Wire.encode(head);
    head.setParts(List.of());
    return encoded;
  }

  private static double @Nullable [] like(Map<String, double[]> before, String name, int count) {
    double[] like = before.get(name);
    return like != null && like.length == count ? like : null;
  }

  /** This thread's memory for coding, with room for every field. */
  private ByteBuffer room() {
    int most = 0;
    for (Map<String, double[]> part : parts.values()) {
      for (double[] values : part.values()) {
        most += Differences.mostBytes(values.length);
      }
    }
    if (ROOM.get().capacity() < most) {
      ROOM.set(ByteBuffer.allocate(most));
    }
    return ROOM.get().clear();
  }

  /**
   * Gives both sides of the core the mean of the two, for the integrals of which the terms use
   * nothing else. The second side then costs next to no bytes.
   */
  public static void averageAroundCore(
      RunSpec spec, Map<String, double[]> before, Map<String, double[]> after) {
    for (String name : Integrals.usedAsMeans(spec)) {
      double[] mean =
          new ColumnValues(get(before, name)).mean(new ColumnValues(get(after, name))).values();
      before.put(name, mean);
      after.put(name, mean);
    }
  }

  public long step() {
    return head.getStep();
  }
}
