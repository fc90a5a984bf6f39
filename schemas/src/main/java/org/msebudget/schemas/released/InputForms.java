package org.msebudget.schemas.released;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.CodedField;
import org.msebudget.avro.CodedValues;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Piece;
import org.msebudget.avro.PiecePart;
import org.msebudget.avro.PieceProfiles;
import org.msebudget.avro.RimProfiles;
import org.msebudget.avro.Seam;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Inputs;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;

/**
 * Turns the five records in which formats 1 and 2 sent a step into a {@link StepPiece}, and a piece
 * into the plain ones among them, which recordings hold so that any Avro reader can use them.
 */
public final class InputForms {
  /** Both formats had the same kernels. */
  private static final String VERSION = "formats 1 and 2";

  private InputForms() {}

  /** Whether the record holds some of a step, in today's form or a released one. */
  public static boolean isPiece(SpecificRecord record) {
    return record instanceof Piece
        || record instanceof WholeStep
        || record instanceof Snapshot
        || record instanceof Fluxes
        || record instanceof Fragment
        || record instanceof RimProfiles;
  }

  /**
   * Takes a record that {@link #isPiece}, and throws {@link BadInputException} if it is damaged.
   */
  public static StepPiece piece(SpecificRecord record, RunSpec spec) {
    return piece(record, spec, spec.detail());
  }

  /** The same, where a Snapshot has this detail. One in a store has been reduced to columns. */
  static StepPiece piece(SpecificRecord record, RunSpec spec, Detail detail) {
    if (record instanceof Piece today) {
      return StepPiece.of(today);
    }
    StepPiece piece =
        StepPiece.empty(
            Inputs.address(record), Inputs.attempt(record), Inputs.step(record), VERSION);
    Piece head = piece.head();
    if (record instanceof WholeStep whole) {
      setTiming(head, whole.getFollowsOn(), whole.getPublishedAt(), whole.getSeams());
      head.setParts(coded(whole));
      return StepPiece.of(head);
    } else if (record instanceof Snapshot snapshot) {
      Limits.check("the boundary", snapshot.getBoundary(), 0, spec.schemes().boundaries() - 1L);
      if (detail == Detail.COLUMNS) {
        piece.parts().put(snapshot.getBoundary(), Packed.unpack(snapshot.getFields()));
      } else {
        head.getProfiles()
            .add(new PieceProfiles(snapshot.getBoundary(), null, snapshot.getFields()));
      }
    } else if (record instanceof Fluxes fluxes) {
      setTiming(head, fluxes.getFollowsOn(), fluxes.getPublishedAt(), fluxes.getSeams());
      head.setSampled(fluxes.getSampled());
      piece.parts().put(spec.schemes().boundaries(), Packed.unpack(fluxes.getFields()));
    } else if (record instanceof Fragment fragment) {
      setTiming(head, false, fragment.getPublishedAt(), fragment.getSeams());
      head.setSampled(fragment.getSampled());
      head.setColumns(fragment.getColumns());
      head.setUnfinished(fragment.getUnfinished());
      fragment
          .getParts()
          .forEach(part -> piece.parts().put(piece.parts().size(), Packed.unpack(part)));
    } else if (record instanceof RimProfiles rim) {
      int boundary = spec.schemes().beforeCore();
      for (List<PackedField> state : rim.getStates()) {
        head.getProfiles().add(new PieceProfiles(boundary++, rim.getColumns(), state));
      }
    }
    return piece;
  }

  private static void setTiming(Piece head, boolean followsOn, long publishedAt, List<Seam> seams) {
    head.setFollowsOn(followsOn);
    head.setPublishedAt(publishedAt);
    head.setSeams(seams);
  }

  private static List<PiecePart> coded(WholeStep whole) {
    int count = Keys.tile(whole.getAddress().getTile()).size();
    List<PiecePart> parts = new ArrayList<>();
    for (List<CodedField> fields : whole.getParts()) {
      parts.add(
          new PiecePart(
              parts.size(),
              fields.stream()
                  .map(f -> new CodedValues(f.getName(), count, f.getDifferences()))
                  .toList()));
    }
    return parts;
  }

  /**
   * The records that a recording has for a piece: a Fragment and RimProfiles if it lists its
   * columns or is from a node, and otherwise a Snapshot for each boundary, and Fluxes.
   */
  public static List<SpecificRecord> plain(StepPiece piece, RunSpec spec, boolean fromNode) {
    Piece head = piece.head();
    Address address = head.getAddress();
    long attempt = head.getAttempt();
    long step = head.getStep();
    List<SpecificRecord> records = new ArrayList<>();
    List<PieceProfiles> rim = new ArrayList<>();
    for (PieceProfiles state : head.getProfiles()) {
      if (state.getColumns() == null) {
        records.add(new Snapshot(address, attempt, step, state.getBoundary(), state.getFields()));
      } else {
        rim.add(state);
      }
    }
    if (!rim.isEmpty()) {
      List<List<PackedField>> sides = rim.stream().map(PieceProfiles::getFields).toList();
      records.add(new RimProfiles(address, attempt, step, rim.get(0).getColumns(), sides));
    }
    if (!piece.parts().isEmpty() && (fromNode || head.getColumns() != null)) {
      ByteBuffer columns =
          Objects.requireNonNullElseGet(
              head.getColumns(),
              () -> Packed.numbers(spec.grid().numbers(Keys.tile(address.getTile()))));
      List<List<PackedField>> parts = piece.parts().values().stream().map(Packed::pack).toList();
      records.add(
          new Fragment(
              address,
              attempt,
              step,
              head.getPublishedAt(),
              columns,
              head.getUnfinished(),
              parts,
              head.getSeams(),
              head.getSampled()));
      return records;
    }
    piece
        .parts()
        .forEach(
            (boundary, fields) ->
                records.add(
                    boundary < spec.schemes().boundaries()
                        ? new Snapshot(address, attempt, step, boundary, Packed.pack(fields))
                        : new Fluxes(
                            address,
                            attempt,
                            step,
                            head.getFollowsOn(),
                            head.getPublishedAt(),
                            Packed.pack(fields),
                            head.getSeams(),
                            head.getSampled())));
    return records;
  }
}
