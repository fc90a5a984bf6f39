package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.snapshots.layout.Recipes.Part;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Lookup;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.ThicknessLevels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.LayerHeights;
import org.msebudget.core.run.LiquidIceEnergy;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.WindTurn;
import org.msebudget.core.units.Measure;

/** Reads a run's fields, checked and in SI units. Copies of a field must agree. */
public final class Values {
  private static final BitSet NO_CELLS = new BitSet();

  private final FileLayout layout;
  private final SlabCheck plausibility;
  private final Blocks blocks = new Blocks();
  private final Map<Integer, BitSet> buried = new HashMap<>();
  private int buriedIndex;
  private final Optional<WindTurn> turn;

  public Values(FileLayout layout) {
    this.layout = layout;
    plausibility = new SlabCheck(layout.frame);
    turn =
        fixed(InputQuantity.SINALPHA)
            .map(
                sines ->
                    inFiles(
                        () ->
                            new WindTurn(
                                sines,
                                fixed(InputQuantity.COSALPHA).orElseThrow(),
                                layout.grid()::place),
                        ""));
  }

  /** Whether some file has this quantity at a boundary of the index-th step. */
  public boolean holds(int index, InputQuantity quantity, int boundary) {
    return !layout.slabs(index, quantity, boundary).isEmpty();
  }

  /** Refuses a step for which no file has this quantity at a boundary. */
  public void require(int index, InputQuantity quantity, int boundary) {
    if (!holds(index, quantity, boundary)) {
      Steps.Entry entry = layout.steps.at(index).get(0);
      throw entry
          .sheet()
          .file()
          .bad(
              "has the time "
                  + layout.timeline().format(entry.step())
                  + " (time index "
                  + entry.timeIndex()
                  + "), but no file has "
                  + quantity.label()
                  + (quantity.atBoundaries()
                      ? " at "
                          + layout.frame.boundaries().describe(boundary)
                          + " of that step. Is a file left out, or"
                          + " are the boundaries marked in a way that --boundaries must give?"
                      : " for that step. Is a file left out, or do the states bear the time at which their step ends?"
                          + (quantity.variable().isPresent()
                              ? ""
                              : " --var " + quantity.label() + "=none does without it.")));
    }
  }

  /** Refuses a step that lacks a part of one of the run's fluxes. */
  public void requireFluxes(int index) {
    layout
        .contents
        .fluxes
        .sums
        .values()
        .forEach(sum -> sum.forEach(part -> require(index, part.quantity(), 0)));
  }

  /** Notes what only the values of several steps can show. Those steps must be whole. */
  public void noteRunningTotals() {
    RunningTotals.note(layout, blocks);
  }

  /** Snapshots that do not give their columns' places can be checked against a mesh only so. */
  public void noteOtherOrder() {
    layout
        .frame
        .settings()
        .get(Option.MESH)
        .filter(mesh -> layout.grid().looksShuffled(field(0, InputQuantity.T, 0)))
        .ifPresent(
            mesh ->
                layout
                    .frame
                    .notes()
                    .add(
                        "On the mesh "
                            + Text.quote(mesh.text())
                            + " the temperatures of neighbouring columns are unrelated, so its order of columns may differ from the snapshots'. Then the leaks are right but their places are not, nor are area means, advection and pressure work."));
  }

  /** Whether a field is only a placeholder: all missing or 0. */
  public boolean isBlank(int index, InputQuantity quantity, int boundary) {
    Slab slab = layout.slabs(index, quantity, boundary).get(0);
    Packing packing = slab.source().packing;
    double[] stored = blocks.stored(slab);
    return Arrays.stream(stored).noneMatch(x -> Math.abs(packing.value(x)) > packing.error(0));
  }

  private double[] field(int index, InputQuantity quantity, int boundary) {
    boolean mayBeBuried =
        quantity.shape() == InputQuantity.Shape.LAYERS && quantity != InputQuantity.DP;
    return agreed(
        layout.slabs(index, quantity, boundary),
        mayBeBuried ? underGround(index, boundary) : NO_CELLS);
  }

  /** Reading it checks the boundary's thicknesses. It is kept until another step is read. */
  private BitSet underGround(int index, int boundary) {
    if (!(layout.levels() instanceof ThicknessLevels)) {
      return NO_CELLS;
    }
    if (index != buriedIndex) {
      buried.clear();
      buriedIndex = index;
    }
    return buried.computeIfAbsent(
        boundary,
        b -> {
          double[] dp = field(index, InputQuantity.DP, b);
          Slab slab = layout.slabs(index, InputQuantity.DP, b).get(0);
          double slack =
              slab.input().error()
                  + layout.slabs(index, InputQuantity.PS, b).get(0).input().error();
          ColumnMass.require(
              slab,
              dp,
              field(index, InputQuantity.PS, b),
              layout.levels().top(),
              layout.frame.columns(),
              slack);
          return ColumnMass.underGround(dp);
        });
  }

  /** A field of the state, with its species added up. */
  public double[] field(int index, Field field, int boundary) {
    double[] values = sum(index, Lookup.get(layout.fields(), field), boundary);
    if (field == Field.T && !layout.contents.pressure.isEmpty()) {
      toTemperature(values, index, boundary);
    } else if (turn.isPresent() && field == Field.U) {
      turn.get().apply(values, field(index, InputQuantity.V, boundary));
    } else if (turn.isPresent() && field == Field.V) {
      turn.get().apply(field(index, InputQuantity.U, boundary), values);
    }
    return values;
  }

  private void toTemperature(double[] theta, int index, int boundary) {
    Constants c = layout.declaration().constants();
    double reference = layout.declaration().get(Option.THETA).orElseThrow().pascals();
    List<InputQuantity> parts = layout.contents.pressure;
    parts.forEach(part -> require(index, part, boundary));
    double[] p = sum(index, parts, boundary);
    for (int n = 0; n < theta.length; n++) {
      boolean lowest = n >= theta.length - layout.grid().size();
      if (theta[n] > 0 && !(p[n] > (lowest ? Measure.PRESSURE.least() : 0))) {
        throw layout
            .slabs(index, parts.get(0), boundary)
            .get(0)
            .bad(
                Text.number(p[n]) + " Pa",
                n,
                ", which cannot be the layer's whole pressure; if it is a perturbation, add its base, as in --var p=P+PB");
      }
      theta[n] *= StrictMath.pow(p[n] / reference, c.rd() / c.cp());
    }
  }

  /** The fields that the layers give, which are the same in every snapshot. */
  public Map<Field, double[]> heights() {
    return layout.heights.map(FileHeights::fields).orElse(Map.of());
  }

  /** The surface altitude. Layers of height have their own. */
  public double[] ground(Optional<double[]> zs) {
    return layout.heights.map(layers -> layers.ground(zs)).orElseGet(zs::orElseThrow);
  }

  /** Refuses a first state whose density contradicts the layers' heights. */
  public void requireBalanced() {
    Levels levels = layout.levels();
    Constants constants = layout.declaration().constants();
    if (layout.heights.isEmpty()) {
      return;
    }
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    state.putAll(heights());
    Stream.of(Field.T, Field.RHO, Field.QL, Field.QI)
        .filter(layout.fields()::containsKey)
        .forEach(field -> state.put(field, field(0, field, 0)));
    if (levels.vertical() == Vertical.ANELASTIC
        && LiquidIceEnergy.isGiven(layout.declaration().energy().options())) {
      state.put(Field.T, LiquidIceEnergy.temperature(levels, constants, state));
    }
    inFiles(
        () -> {
          LayerHeights.requireBalanced(
              levels, constants, field -> Lookup.get(state, field), layout.grid()::place);
          return state;
        },
        ", first step");
  }

  private <T> T inFiles(Supplier<T> checked, String when) {
    return new Setting(FileLayout.names(layout.files) + when, "").as(text -> checked.get());
  }

  private double[] sum(int index, List<InputQuantity> parts, int boundary) {
    return parts.stream()
        .map(species -> field(index, species, boundary))
        .reduce(
            (sum, more) -> {
              Arrays.setAll(sum, n -> sum[n] + more[n]);
              return sum;
            })
        .orElseThrow();
  }

  /** What storage has cost the values. It may read the whole of a variable. */
  public Rounding rounding() {
    return new StorageErrors(layout, blocks).rounding();
  }

  public double[] flux(int index, String name) {
    List<Part> sum = layout.contents.fluxes.sums.getOrDefault(name, List.of());
    double[] total = new double[layout.grid().size()];
    for (Part part : sum) {
      double[] values = field(index, part.quantity(), 0);
      if (index == 0
          && (part.quantity() == InputQuantity.HFLS || part.quantity() == InputQuantity.HFSS)) {
        plausibility.requireUpward(layout.slabs(0, part.quantity(), 0).get(0), values);
      }
      if (sum.size() == 1 && part.weight() == 1) {
        return values;
      }
      Arrays.setAll(total, n -> total[n] + part.weight() * values[n]);
    }
    return total;
  }

  /** A fixed field, if the files have it. */
  public Optional<double[]> fixed(InputQuantity quantity) {
    List<Slab> slabs = firstOfEachFile(quantity);
    if (slabs.isEmpty()) {
      return Optional.empty();
    }
    double[] values = agreed(slabs, NO_CELLS);
    if (quantity == InputQuantity.ZS && layout.heights.isEmpty()) {
      plausibility.requireMountains(slabs.get(0), values, field(0, InputQuantity.PS, 0));
    }
    return Optional.of(values);
  }

  private List<Slab> firstOfEachFile(InputQuantity quantity) {
    return layout.contents.inputs.getOrDefault(quantity, List.of()).stream()
        .map(input -> new Slab(input, 0, 0))
        .toList();
  }

  /** Refuses a fixed field that has a time dimension, and other values at the index-th step. */
  public void requireUnchanged(int index, InputQuantity quantity, double[] fixed) {
    for (Slab slab : layout.slabs(index, quantity, 0)) {
      requireSame(firstOfEachFile(quantity).get(0), fixed, slab, NO_CELLS);
    }
  }

  private double[] agreed(List<Slab> slabs, BitSet underGround) {
    Slab first = slabs.get(0);
    double[] values = plausibility.convert(first, blocks.stored(first), underGround);
    for (Slab copy : slabs.subList(1, slabs.size())) {
      requireSame(first, values, copy, underGround);
    }
    return values;
  }

  private void requireSame(Slab first, double[] values, Slab copy, BitSet underGround) {
    double[] others = plausibility.convert(copy, blocks.stored(copy), underGround);
    double slack = first.input().error() + copy.input().error();
    for (int n = 0; n < values.length; n++) {
      if (Math.abs(values[n] - others[n]) > slack + 4 * Math.ulp(values[n])) {
        throw differs(first, values[n], copy, others[n], n);
      }
    }
  }

  private static BadInputException differs(
      Slab first, double value, Slab copy, double other, int index) {
    InputQuantity quantity = first.input().quantity();
    String rule =
        first.input().equals(copy.input()) && first.timeIndex() == copy.timeIndex()
            ? quantity.label() + " cannot differ between boundaries"
            : quantity.shape() == InputQuantity.Shape.FIXED
                ? quantity.label() + " must be the same throughout a run"
                : "that time is given twice with other values; leave one out";
    return copy.bad(
        other + " " + quantity.measure().si(),
        index,
        ", but " + value + first.at() + " in " + first.source().file.name() + ": " + rule);
  }
}
