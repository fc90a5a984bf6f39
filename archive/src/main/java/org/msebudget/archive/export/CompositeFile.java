package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.RunComposite;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Term;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** A file of a run's composites, each on (time, TERM_bin, region). CDO needs the region last. */
final class CompositeFile implements AutoCloseable {
  private final NetcdfOutput file;
  private final TimeAxis time;
  private final RunSpec spec;
  private final List<Term> terms;

  CompositeFile(Path path, RunResults run, String title) {
    spec = run.spec();
    terms = run.terms();
    file = new NetcdfOutput(path);
    Provenance.describe(file, run, title);
    time = new TimeAxis(file, run, Optional.of(Period.MONTH));
    RegionAxis regions = new RegionAxis(file, spec.regions());
    spec.composites().forEach(composite -> define(composite, regions));
    file.create();
    regions.write();
    for (Composite composite : spec.composites()) {
      double[] edges = composite.edges();
      double[] bounds = new double[2 * composite.allBins()];
      Arrays.setAll(bounds, n -> edges[n / 2 + n % 2]);
      file.write(axis(composite), 0, composite.centres());
      file.write(axis(composite) + "_bnds", 0, bounds);
    }
  }

  private static String axis(Composite composite) {
    return composite.term() + "_bin";
  }

  private static Term weight(Composite composite) {
    return new Term(axis(composite) + "_weight", "share of the region's area and time", "1");
  }

  private static Term mean(Term term, Composite by) {
    return new Term(
        term.name() + "_by_" + by.term(),
        term.longName() + ", in bins of " + by.term(),
        term.units());
  }

  private void define(Composite composite, RegionAxis regions) {
    String axis = axis(composite);
    Term by = terms.stream().filter(t -> t.name().equals(composite.term())).findAny().orElseThrow();
    file.dimension(axis, composite.allBins());
    file.variable(
        axis,
        Storage.DOUBLE,
        axis,
        "long_name",
        by.longName(),
        "units",
        by.units(),
        "bounds",
        axis + "_bnds",
        "comment",
        "The first bin has all that is below the range, and the last all from its end on.");
    file.variable(axis + "_bnds", Storage.DOUBLE, axis + " bnds");
    OutputVariable.mean(weight(composite)).define(file, time, axis + " region", "");
    regions.link(weight(composite).name());
    for (Term term : terms) {
      OutputVariable.mean(mean(term, composite)).define(file, time, axis + " region", "");
      regions.link(mean(term, composite).name());
    }
  }

  void add(
      Window window, long steps, boolean complete, Function<RunComposite, CompositeSums> read) {
    int index = time.add(window, steps, complete);
    for (Composite composite : spec.composites()) {
      CompositeSums sums = read.apply(new RunComposite(spec, composite));
      file.write(weight(composite).name(), index, byBin(sums.weights()));
      terms.forEach(
          term -> file.write(mean(term, composite).name(), index, byBin(sums.means(term))));
    }
  }

  private double[] byBin(double[] byRegion) {
    int regions = spec.regions().size();
    int bins = byRegion.length / regions;
    double[] values = new double[byRegion.length];
    Arrays.setAll(values, n -> byRegion[n % regions * bins + n / regions]);
    return values;
  }

  @Override
  public void close() {
    file.close();
  }
}
