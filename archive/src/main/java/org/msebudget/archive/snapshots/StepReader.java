package org.msebudget.archive.snapshots;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.msebudget.archive.snapshots.layout.FileLayout;
import org.msebudget.archive.snapshots.layout.Values;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.Lookup;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.SchemeList;
import org.msebudget.shim.Run;

/** Reads one step at a time, and hands over none of it until all of it has been checked. */
final class StepReader {
  /** Fields that the budget needs only on either side of the dynamical core. */
  private static final Set<Field> MOTION =
      EnumSet.of(Field.U, Field.V, Field.OMEGA, Field.W, Field.WI);

  private final FileLayout layout;
  private final Values values;
  private final SchemeList schemes;
  private final boolean holdsStep;
  private final Rounding rounding;
  private final Set<Field> fields = EnumSet.noneOf(Field.class);
  private final Set<Field> besideCoreOnly = EnumSet.noneOf(Field.class);
  private final Map<InputQuantity, double[]> fixed = new LinkedHashMap<>();

  /** With {@code holdsStep} false a step is read twice, and only one boundary is held. */
  StepReader(FileLayout layout, boolean holdsStep) {
    this.layout = layout;
    this.holdsStep = holdsStep;
    values = new Values(layout);
    schemes = layout.declaration().schemes();
    fields.addAll(layout.fields().keySet());
    int steps = layout.steps().length;
    layout
        .fields()
        .forEach(
            (field, species) -> species.forEach(quantity -> findAtBoundaries(field, quantity)));
    IntStream.range(0, steps).forEach(values::requireFluxes);
    values.noteRunningTotals();
    values.noteOtherOrder();
    rounding = values.rounding();
    for (Field field : MOTION) {
      if (fields.contains(field)
          && !besideCoreOnly.contains(field)
          && hasPlaceholders(Lookup.get(layout.fields(), field).get(0))) {
        besideCoreOnly.add(field);
      }
    }
    if (!windsAtEveryBoundary()) {
      besideCoreOnly.addAll(MOTION);
      fields.removeIf(field -> MOTION.contains(field) && !layout.declaration().gradients());
    }
    for (InputQuantity quantity : List.of(InputQuantity.ZS, InputQuantity.SFTLF)) {
      values.fixed(quantity).ifPresent(field -> fixed.put(quantity, field));
    }
    values.requireBalanced();
  }

  private void findAtBoundaries(Field field, InputQuantity quantity) {
    int steps = layout.steps().length;
    for (int index = 0; index < steps; index++) {
      for (int boundary = 0; boundary < schemes.boundaries(); boundary++) {
        if (!MOTION.contains(field) || takesGradients(boundary)) {
          values.require(index, quantity, boundary);
        } else if (!values.holds(index, quantity, boundary)) {
          besideCoreOnly.add(field);
        }
      }
    }
  }

  Rounding rounding() {
    return rounding;
  }

  /** Air at rest is blank too, but then it is so before the core as well. */
  private boolean hasPlaceholders(InputQuantity quantity) {
    return IntStream.range(0, schemes.boundaries())
            .anyMatch(b -> !schemes.besideCore(b) && values.isBlank(0, quantity, b))
        && !values.isBlank(0, quantity, schemes.beforeCore());
  }

  boolean windsAtEveryBoundary() {
    // On heights the upward wind is a part of kinetic energy.
    boolean lacksUpward =
        layout.levels().vertical() == Vertical.HEIGHT
            && (besideCoreOnly.contains(Field.W) || besideCoreOnly.contains(Field.WI));
    return fields.contains(Field.U)
        && !lacksUpward
        && !besideCoreOnly.contains(Field.U)
        && !besideCoreOnly.contains(Field.V);
  }

  double[] surfaceAltitude() {
    return values.ground(Optional.ofNullable(fixed.get(InputQuantity.ZS)));
  }

  Optional<double[]> landFraction() {
    return Optional.ofNullable(fixed.get(InputQuantity.SFTLF));
  }

  private boolean isRead(Field field, int boundary) {
    return !besideCoreOnly.contains(field) || takesGradients(boundary);
  }

  private boolean takesGradients(int boundary) {
    return layout.declaration().gradients() && schemes.besideCore(boundary);
  }

  /** The fields that are handed over. */
  Set<Field> fields() {
    return fields;
  }

  /** Checks every value of the index-th step, and keeps none. */
  void check(int index) {
    read(index, false);
    fluxes(index);
  }

  void publish(int index, Run run, long step) {
    List<Map<Field, double[]>> states = read(index, holdsStep);
    Map<String, double[]> fluxes = fluxes(index);
    for (int boundary = 0; boundary < schemes.boundaries(); boundary++) {
      Map<Field, double[]> state = states.set(boundary, Map.of());
      for (Field field : fields) {
        if (!holdsStep && isRead(field, boundary)) {
          state.put(field, values.field(index, field, boundary));
        }
      }
      state.putAll(values.heights());
      run.snapshot(step, boundary, state);
    }
    run.namedFluxes(step, fluxes);
  }

  /** Goes field by field, since a variable's boundaries lie together in a file. */
  private List<Map<Field, double[]>> read(int index, boolean keep) {
    fixed.forEach((quantity, field) -> values.requireUnchanged(index, quantity, field));
    List<Map<Field, double[]>> states = new ArrayList<>();
    IntStream.range(0, schemes.boundaries()).forEach(b -> states.add(new EnumMap<>(Field.class)));
    for (Field field : fields) {
      for (int boundary = 0; boundary < schemes.boundaries(); boundary++) {
        if (isRead(field, boundary)) {
          double[] read = values.field(index, field, boundary);
          if (keep) {
            states.get(boundary).put(field, read);
          }
        }
      }
    }
    return states;
  }

  private Map<String, double[]> fluxes(int index) {
    Map<String, double[]> fluxes = new LinkedHashMap<>();
    layout.fluxes().forEach(flux -> fluxes.put(flux, values.flux(index, flux)));
    return fluxes;
  }
}
