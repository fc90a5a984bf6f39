package org.msebudget.shim;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;

/**
 * One patch of an open run, used by one thread at a time. No method changes an array, and the model
 * may overwrite its arrays as soon as a call returns. {@link Patch} gives their shapes.
 *
 * <p>A step is published once it has all its boundaries and its fluxes, which may come in any
 * order. Starting another step before then drops it, and it is reported as missing. Steps count
 * from 0 at the run's start, also in a later batch job; one that is repeated does not count twice.
 */
public interface Run extends AutoCloseable {
  /**
   * Hands over the state at the start of a step (boundary 0) or after its n-th scheme (boundary n).
   * Winds and omega are needed only before and after the dynamical core, unless the run asks for
   * kinetic energy.
   */
  void snapshot(long step, int boundary, Map<Field, double[]> state);

  /**
   * The same for a model with several species of ice or liquid, such as snow and graupel beside
   * cloud ice. The arrays in {@code species} are added, in their order, to their field in {@code
   * state}, if that has one.
   */
  default void snapshot(
      long step, int boundary, Map<Field, double[]> state, Map<Field, List<double[]>> species) {
    snapshot(step, boundary, Species.added(state, species));
  }

  /** Hands over the fluxes that the run declared. Call it for every step, even with none. */
  void fluxes(long step, Map<Flux, double[]> fluxes);

  /**
   * Takes the place of {@link #fluxes} where the list of schemes has fluxes with names of their
   * own. It takes all fluxes, the standard ones under their {@link Flux#label}.
   */
  default void namedFluxes(long step, Map<String, double[]> fluxes) {
    Map<Flux, double[]> standard = new EnumMap<>(Flux.class);
    fluxes.forEach(
        (name, values) -> standard.put(Flux.valueOf(name.toUpperCase(Locale.ROOT)), values));
    fluxes(step, standard);
  }

  /** Ends the run for this patch, which flushes its open windows as incomplete. */
  @Override
  void close();

  /**
   * Ends the run as {@link #close} does, and says how many steps the model has taken since the
   * run's start, so that any last ones that were not handed over are reported as missing. A last
   * step of which only some boundaries were handed over gets a note, and is missing only if a later
   * job skips it.
   */
  void closeAfter(long steps);
}
