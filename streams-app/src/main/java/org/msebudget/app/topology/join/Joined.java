package org.msebudget.app.topology.join;

import java.util.Optional;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.schemas.StepPiece;

/** What {@link Join} passes on. Each piece here has every column and boundary of its tile. */
public sealed interface Joined {
  OpenTile tile();

  /** A step that counts; {@code inTurn} says that the one before it was the last to count. */
  record Step(OpenTile tile, StepPiece whole, boolean inTurn) implements Joined {}

  /**
   * A step that still waits or came too late, of which only the leaks are to be judged.
   *
   * @param before the step before it, if that waits too
   */
  record Preview(OpenTile tile, StepPiece whole, boolean inTurn, Optional<StepPiece> before)
      implements Joined {}

  /** A step that an earlier release counted but did not store in its day; empty if it is lost. */
  record Unsaved(OpenTile tile, long step, Optional<StepPiece> whole) implements Joined {}

  /** The end of a job. A later one may continue the run. */
  record Ended(OpenTile tile) implements Joined {}
}
