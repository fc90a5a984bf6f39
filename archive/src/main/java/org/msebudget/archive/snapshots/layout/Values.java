package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.snapshots.layout.Recipes.Part;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Rounding;

/** Reads a run's fields, checked and in SI units. Copies of a field must agree. */
public final class Values {
  private static final BitSet NO_CELLS = new BitSet();

  private final FileLayout layout;
  private final SlabCheck plausibility;
  private final Blocks blocks = new Blocks();
  private final Map<Integer, BitSet> buried = new HashMap<>();
  private int buriedIndex;

  public Values(FileLayout layout) {
    this.layout = layout;
    plausibility = new SlabCheck(layout.frame);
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
    if (layout.levels().hybrid()) {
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
    return layout.fields().getOrDefault(field, List.of()).stream()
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
    if (quantity == InputQuantity.ZS) {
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
