package org.msebudget.shim.publish;

import java.util.List;
import java.util.Map;
import org.msebudget.avro.Seam;
import org.msebudget.core.quantity.Field;

/** How the checked steps of a patch reach the run's tiles. It copies whatever it keeps. */
interface Route extends Delivery {
  void snapshot(long step, int boundary, Map<Field, double[]> state);

  void fluxes(Map<String, double[]> fluxes);

  /** Publishes a step, once all its boundaries and its fluxes have been given. */
  void finish(long step, List<Seam> seams);

  /** Ends the patch's part in a run that has taken this many steps. */
  void close(long steps);
}
