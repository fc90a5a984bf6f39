package org.msebudget.archive.results;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.Statistic;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;

/** One composite of a run, added up from the months of its tiles. */
public final class RunComposite {
  private final Composite composite;

  /** The months before {@link #openFrom}, which every tile has left behind. */
  private final CompositeSums settled;

  private long openFrom = Long.MIN_VALUE;

  public RunComposite(RunSpec spec, Composite composite) {
    this.composite = composite;
    settled = new CompositeSums(spec, composite, Map.of());
  }

  public CompositeSums ofMonth(RunResults run, Window month) {
    CompositeSums sums = new CompositeSums(run.spec(), composite, Map.of());
    add(run, month, sums);
    return sums;
  }

  /** Over the run as it stands. A later call reads only the months that may have changed. */
  public CompositeSums ofRun(RunResults run) {
    List<CompositeSums> open = new ArrayList<>();
    for (Window month : run.windows(Period.MONTH)) {
      if (month.firstDay() >= openFrom) {
        CompositeSums sums = new CompositeSums(run.spec(), composite, Map.of());
        if (add(run, month, sums) == run.spec().grid().whole().size()) {
          open.forEach(earlier -> settled.add(earlier.fields()));
          open.clear();
          openFrom = month.firstDay();
        }
        open.add(sums);
      }
    }
    CompositeSums all = new CompositeSums(run.spec(), composite, Map.of());
    all.add(settled.fields());
    open.forEach(month -> all.add(month.fields()));
    return all;
  }

  /** Adds a month's tiles, and returns how many columns they have. */
  private long add(RunResults run, Window month, CompositeSums sums) {
    long[] columns = {0};
    run.readRecords(
        List.of(Keys.period(composite) + ":" + month.label(run.spec().timeline().calendar())),
        run.geography().tiles(),
        (Statistic tile) -> {
          sums.add(Packed.unpack(tile.getFields()));
          columns[0] += Keys.tile(tile.getAddress().getTile()).size();
        });
    return columns[0];
  }
}
