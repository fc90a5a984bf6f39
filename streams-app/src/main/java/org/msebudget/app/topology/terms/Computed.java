package org.msebudget.app.topology.terms;

import java.util.Map;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.schemas.StepPiece;

/** What {@link Terms} passes on. */
public sealed interface Computed {
  OpenTile tile();

  /**
   * A step's terms, which are NaN in the columns that have 0 in {@code valid}.
   *
   * @param whole the input that they come from
   * @param unsaved whether an earlier release has done all but add the step to its day
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Step(
      OpenTile tile, StepPiece whole, Map<String, double[]> terms, double[] valid, boolean unsaved)
      implements Computed {}

  /** The end of a job. A later one may continue the run. */
  record Ended(OpenTile tile) implements Computed {}
}
