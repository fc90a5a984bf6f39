package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.msebudget.archive.results.Geography;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Mesh;

/**
 * The columns of a grid that maps show. A large grid is thinned and not averaged, so that every
 * value shown is one that the NetCDF files hold.
 */
interface ShownColumns {
  /** No more than about {@code columns}, among them the places of {@code extremes}. */
  static ShownColumns atMost(Geography geography, int columns, List<Extreme> extremes) {
    return geography.spec().grid().domain() instanceof Mesh mesh
        ? ShownCells.atMost(geography.cells(), mesh.closed(), columns, extremes)
        : ShownAxes.atMost(geography.spec().grid(), columns, extremes);
  }

  int size();

  /** The values of a field in these columns. */
  double[] of(double[] field);

  /** Says in a run's layout where they are. */
  void describe(ObjectNode layout);
}
