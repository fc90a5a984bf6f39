package org.msebudget.shim.publish;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Seam;
import org.msebudget.core.quantity.Field;

/** One rank's arrays for one step, which are filled again once its node has sent them. */
final class RankStep {
  final Route rank;

  /** The integrals of each boundary, and then the fluxes. */
  final List<Map<String, double[]>> parts = new ArrayList<>();

  /** The state before and after the core, if the rank's gradients are left to its node. */
  final List<Map<Field, double[]>> states = new ArrayList<>();

  final List<Consumer<@Nullable RuntimeException>> listeners = new ArrayList<>();
  List<Seam> seams = List.of();

  /** The profiles of the rank's sampled columns, by name. */
  Map<String, double[]> sampled = Map.of();

  RankStep(Route rank) {
    this.rank = rank;
  }
}
