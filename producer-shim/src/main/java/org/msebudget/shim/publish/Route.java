package org.msebudget.shim.publish;

import static org.msebudget.core.Lookup.get;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Seam;
import org.msebudget.core.causes.ProfileTaker;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;

/**
 * How the checked steps of one rank reach the run's tiles. It reduces what needs no neighbour, or
 * with a halo everything, and hands the whole step to its {@link Node}. At detail profiles a state
 * is too large to hold, and goes at once. It copies whatever it keeps.
 */
final class Route implements Delivery {
  final OpenPatch patch;

  /** Steps that the node has sent, whose arrays can be used again. */
  final Queue<RankStep> spare = new ConcurrentLinkedQueue<>();

  // The node's, under its lock.
  long lastHanded = -1;
  boolean awaited = true;
  @Nullable RankStep unsent;
  @Nullable RuntimeException failure;

  private final RunSpec spec;
  private final Node node;
  private final Reduction reduction;
  private final ProfileTaker profiles;
  private @Nullable RankStep current;

  Route(OpenPatch patch, Node node, int threads) {
    this.patch = patch;
    this.node = node;
    spec = patch.spec;
    reduction = patch.reduction(threads);
    profiles = new ProfileTaker(spec, patch.layout, patch.numbers());
  }

  private RankStep current() {
    if (current == null) {
      current = spare.poll();
    }
    if (current == null) {
      current = new RankStep(this);
      for (int b = 0; b < spec.schemes().boundaries(); b++) {
        current.parts.add(spec.detail() == Detail.COLUMNS ? reduction.allocate(b) : Map.of());
        if (leavesGradients(b)) {
          current.states.add(new EnumMap<>(Field.class));
        }
      }
      Map<String, double[]> fluxes = new LinkedHashMap<>();
      spec.fluxNames().forEach(name -> fluxes.put(name, new double[patch.size()]));
      current.parts.add(fluxes);
    }
    return current;
  }

  private boolean leavesGradients(int boundary) {
    return patch.lacksNeighbours() && spec.readsNeighbours(boundary);
  }

  void snapshot(long step, int boundary, Map<Field, double[]> state) {
    profiles.take(step, boundary, state);
    if (spec.detail() == Detail.PROFILES) {
      node.tiles.sendProfiles(patch, step, boundary, state);
      return;
    }

    RankStep kept = current();
    reduction.reduce(boundary, patch.layout, patch.zs, state, kept.parts.get(boundary));
    if (leavesGradients(boundary)) {
      Map<Field, double[]> copies = kept.states.get(boundary - spec.schemes().beforeCore());
      state.forEach(
          (field, values) ->
              copy(values, copies.computeIfAbsent(field, f -> new double[values.length])));
    }
  }

  void fluxes(Map<String, double[]> given) {
    current()
        .parts
        .get(spec.schemes().boundaries())
        .forEach((name, kept) -> copy(get(given, name), kept));
  }

  private static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }

  /** Passes on a step, once all its boundaries and its fluxes have been given. */
  void finish(long step, List<Seam> seams) {
    RankStep whole = current();
    current = null;
    whole.seams = seams;
    whole.sampled = profiles.taken();
    node.take(step, whole);
  }

  @Override
  public void whenSent(Consumer<@Nullable RuntimeException> sent) {
    node.whenSent(this, sent);
  }

  /** Ends the rank's part in a run that has taken this many steps, and maybe half of another. */
  void close(long steps, boolean andAHalf) {
    node.leave(this, steps, andAHalf);
  }
}
