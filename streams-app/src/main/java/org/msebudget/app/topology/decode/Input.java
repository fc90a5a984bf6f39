package org.msebudget.app.topology.decode;

import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.TileOpened;
import org.msebudget.schemas.StepPiece;

/** What {@link Decode} passes on: a record that has been checked against its tile. */
public sealed interface Input {
  record Opened(OpenTile tile, TileOpened opening) implements Input {}

  record Claimed(OpenTile tile, ColumnClaim claim) implements Input {}

  /** A piece, with the record that it came in, which is rejected if it proves to be late. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Arrived(OpenTile tile, StepPiece piece, byte[] source) implements Input {}

  record Ended(OpenTile tile, EndOfRun end) implements Input {}

  record Deleted(String run) implements Input {}
}
