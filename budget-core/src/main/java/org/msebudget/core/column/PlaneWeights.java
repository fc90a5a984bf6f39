package org.msebudget.core.column;

import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.mesh.PlaneFit;

/** The weights of a block's neighbours in its gradients, per radius, by slot and then column. */
final class PlaneWeights {
  final PlaneFit[] fits;
  final double[][] eastward;
  final double[][] northward;

  PlaneWeights(Neighbourhood mesh, int[] columns, int slots) {
    fits = new PlaneFit[columns.length];
    eastward = new double[slots][columns.length];
    northward = new double[slots][columns.length];
    for (int i = 0; i < columns.length; i++) {
      double[] east = new double[slots];
      double[] north = new double[slots];
      fits[i] = new PlaneFit(mesh, columns[i]);
      fits[i].weigh(slot -> true, east, north);
      for (int s = 0; s < slots; s++) {
        eastward[s][i] = east[s];
        northward[s][i] = north[s];
      }
    }
  }
}
