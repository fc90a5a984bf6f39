package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.units.Measure;

/** What storage has cost the values that closure rests on, by their types and by their values. */
final class StorageErrors {
  /** Numbers that were chosen by hand, such as 287.25, leave these bits of a float empty. */
  private static final int LAST_BITS = 0xf;

  private static final double COLUMN_PA = 1e5;

  /** What an error of pressure does to a temperature that is made from potential temperature. */
  private static final double KELVIN_PER_PA = 1e-3;

  private final FileLayout layout;
  private final Blocks blocks;
  private final Constants constants;
  private final Map<InputQuantity, Double> known = new HashMap<>();

  StorageErrors(FileLayout layout, Blocks blocks) {
    this.layout = layout;
    this.blocks = blocks;
    constants = layout.declaration().constants();
  }

  Rounding rounding() {
    double humidity = error(Field.QV) + constants.lf() / constants.lv() * error(Field.QI);
    double flux =
        layout.declaration().schemes().all().stream()
            .mapToDouble(this::energyError)
            .max()
            .orElse(0);
    double water = error(Field.QV) + error(Field.QI) + error(Field.QL);
    double rain = constants.lv() * rainError();
    // Condensate and rain carry little energy, but the water budget has them in full. They widen
    // the tolerances, which both share, only where they would otherwise show as a leak.
    double watts =
        2 * constants.lv() * COLUMN_PA / constants.gravity() / layout.timeline().stepSeconds();
    boolean shows =
        watts * (water - humidity) + rain
            > Math.max(Thresholds.DEFAULT_TOLERANCE, watts * humidity / 2);
    return new Rounding(
        error(Field.T)
            + KELVIN_PER_PA * layout.contents.pressure.stream().mapToDouble(this::error).sum(),
        shows ? water : humidity,
        Math.max(error(Field.PS), error(Field.DP)) + COLUMN_PA * error(Field.RHO),
        shows ? flux + rain : flux);
  }

  private double energyError(Scheme scheme) {
    return scheme.fluxes().stream()
        .filter(item -> item.kind() != FluxKind.PR)
        .mapToDouble(
            item -> (item.kind() == FluxKind.PRSN ? constants.lf() : 1) * error(item.name()))
        .sum();
  }

  private double rainError() {
    Stream<String> named =
        layout
            .declaration()
            .schemes()
            .fluxes()
            .filter(item -> item.kind() == FluxKind.PR)
            .map(SchemeFlux::name);
    return Stream.concat(Stream.of(Flux.PR.label()), named)
        .distinct()
        .mapToDouble(this::error)
        .sum();
  }

  private double error(String flux) {
    return layout.contents.fluxes.sums.getOrDefault(flux, List.of()).stream()
        .mapToDouble(part -> Math.abs(part.weight()) * error(part.quantity()))
        .sum();
  }

  private double error(Field field) {
    return layout.fields().getOrDefault(field, List.of()).stream().mapToDouble(this::error).sum();
  }

  private double error(InputQuantity quantity) {
    return known.computeIfAbsent(quantity, this::measure);
  }

  private double measure(InputQuantity quantity) {
    List<InputVariable> inputs = layout.contents.inputs.getOrDefault(quantity, List.of());
    double stored =
        inputs.stream()
            .sorted(Comparator.comparingDouble(InputVariable::error).reversed())
            .filter(input -> !isConstantInteger(input))
            .findFirst()
            .map(InputVariable::error)
            .orElse(0.0);
    // In 32 bits the others' errors are far below any tolerance.
    boolean matters = quantity.atBoundaries() && quantity.measure() != Measure.CONDENSATE;
    if (stored == 0 && matters && holdsFloats(quantity)) {
      layout
          .frame
          .notes()
          .add(
              inputs.get(0).source().variable.name()
                  + " is stored in 64 bits but holds 32-bit values, and is judged as 32-bit.");
      return inputs.get(0).errorIn32Bits();
    }
    return stored;
  }

  /** A packer that meets a constant field leaves its scale at 1, and loses nothing. */
  private boolean isConstantInteger(InputVariable input) {
    Source source = input.source();
    if (!source.variable.storage().isInteger()) {
      return false;
    }
    double first = blocks.stored(new Slab(input, 0, 0))[0];
    for (int time = 0; time < source.length(DimensionRole.TIME); time++) {
      for (int boundary = 0; boundary < input.boundaries().size(); boundary++) {
        if (Arrays.stream(blocks.stored(new Slab(input, time, boundary)))
            .anyMatch(x -> x != first)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Goes by the last step, since a model may start from a state that was stored in 32 bits. */
  private boolean holdsFloats(InputQuantity quantity) {
    boolean rounded = false;
    for (int boundary = 0; boundary < layout.frame.boundaries().count(); boundary++) {
      for (Slab slab : layout.slabs(layout.steps().length - 1, quantity, boundary)) {
        for (double stored : blocks.stored(slab)) {
          if (Double.isFinite(slab.source().packing.value(stored))) {
            if (stored != (float) stored) {
              return false;
            }
            rounded |= (Float.floatToIntBits((float) stored) & LAST_BITS) != 0;
          }
        }
      }
    }
    return rounded;
  }
}
