package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Notices totals that run from the start of a model's run, and not over one step. */
final class RunningTotals {
  private static final int STEPS_SEEN = 4;

  /** A total over one step grows in about half of the cells in which it changes. */
  private static final double SHARE_THAT_GROWS = 0.9;

  private RunningTotals() {}

  static void note(FileLayout layout, Blocks blocks) {
    int steps = Math.min(STEPS_SEEN, layout.steps().length);
    layout.contents.inputs.forEach(
        (quantity, inputs) -> {
          if (steps > 1 && inputs.get(0).conversion().form() == Conversion.Form.TOTAL) {
            List<double[]> sizes =
                IntStream.range(0, steps)
                    .mapToObj(index -> sizes(layout.slabs(index, quantity, 0).get(0), blocks))
                    .toList();
            if (IntStream.range(1, steps).allMatch(n -> grows(sizes.get(n - 1), sizes.get(n)))) {
              layout
                  .frame
                  .notes()
                  .add(
                      "The totals in "
                          + inputs.get(0).source().variable.name()
                          + " grow from step to step in nearly every cell, so they are likely"
                          + " accumulated since the start of the run. Each is read as the total of"
                          + " one step; take their differences first, as cdo deltat does.");
            }
          }
        });
  }

  private static double[] sizes(Slab slab, Blocks blocks) {
    return Arrays.stream(blocks.stored(slab))
        .map(slab.source().packing::value)
        .map(Math::abs)
        .toArray();
  }

  private static boolean grows(double[] before, double[] after) {
    long changed = IntStream.range(0, before.length).filter(n -> after[n] != before[n]).count();
    long grown = IntStream.range(0, before.length).filter(n -> after[n] > before[n]).count();
    return (double) grown > SHARE_THAT_GROWS * (double) changed;
  }
}
