package org.msebudget.core.analysis;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.ExactSum;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;

/**
 * Each term's sum over the columns and steps that fall in each bin of a composite. The sums are
 * exact, so those of tiles add up to the same bits for any tiling. Results are at index {@code
 * region * allBins + bin}.
 */
public final class CompositeSums {
  /** At 16 bytes each, these fit one record. */
  private static final int MOST_SUMS = 56_000;

  // No term has a colon in its name.
  private static final String AREA = ":area";
  private static final String AREA_WITH_GRADIENTS = ":area_with_gradients";

  private final Composite composite;
  private final int regions;
  private final Map<String, double[]> fields;

  /** Goes on from earlier {@link #fields}, or starts from an empty map. */
  public CompositeSums(RunSpec spec, Composite composite, Map<String, double[]> fields) {
    this.composite = composite;
    this.fields = new LinkedHashMap<>(fields);
    regions = spec.regions().size();
  }

  /** Refuses a run with a composite by a term that it lacks, or one that would not fit a record. */
  public static RunSpec checked(RunSpec spec) {
    for (Composite composite : spec.composites()) {
      List<String> names = Budget.terms(spec).stream().map(Term::name).toList();
      String what = "the composite by " + Text.quote(composite.term());
      if (!names.contains(composite.term())) {
        throw new BadInputException(
            what + " names no term of this run, which has " + String.join(", ", names));
      }
      int mostBins = MOST_SUMS / (names.size() + 2) / spec.regions().size() - 2;
      if (composite.bins() > mostBins) {
        throw new BadInputException(
            what
                + " has "
                + composite.bins()
                + " bins, but with "
                + names.size()
                + " terms and "
                + spec.regions().size()
                + " regions there is room for "
                + mostBins
                + "; use fewer bins or regions");
      }
    }
    return spec;
  }

  public Map<String, double[]> fields() {
    return fields;
  }

  /** Adds one step of a tile, in which what a column lacks is NaN. */
  public void addStep(List<Term> terms, Map<String, double[]> values, Regions weights) {
    boolean begun = !fields.isEmpty();
    double[] by = values.get(composite.term());
    if (by == null) {
      return;
    }
    int[] bins = binsOf(by);
    double[] ones = new double[by.length];
    Arrays.fill(ones, 1);
    double[] withGradients = ones.clone();
    terms.stream()
        .filter(term -> term.needsGradient() && values.containsKey(term.name()))
        .findFirst()
        .map(term -> get(values, term.name()))
        .ifPresent(term -> Arrays.setAll(withGradients, i -> Double.isNaN(term[i]) ? 0 : 1));
    for (int r = 0; r < regions; r++) {
      double[] weight = weights.weights(r);
      int[] columns =
          IntStream.range(0, by.length).filter(i -> weight[i] > 0 && bins[i] >= 0).toArray();
      Sampling sampling = new Sampling(columns, weight, bins, r * composite.allBins());
      sampling.add(ones, 1, field(AREA, begun));
      sampling.add(withGradients, 1, field(AREA_WITH_GRADIENTS, begun));
      for (Term term : terms) {
        if (values.containsKey(term.name())) {
          sampling.add(get(values, term.name()), term.scale(), field(term.name(), begun));
        } else {
          fields.put(term.name(), filled(Double.NaN));
        }
      }
    }
    fields.values().forEach(ExactSum::carry);
  }

  /** The columns of one region, each with its weight and bin. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Sampling(int[] columns, double[] weight, int[] bins, int firstBin) {
    void add(double[] values, double scale, double[] sums) {
      for (int i : columns) {
        if (!Double.isNaN(values[i])) {
          ExactSum.add(sums, firstBin + bins[i], scale * weight[i] * values[i]);
        }
      }
    }
  }

  /** Each value's bin, or -1 for NaN. */
  private int[] binsOf(double[] values) {
    double[] edges = composite.edges();
    int[] bins = new int[values.length];
    for (int i = 0; i < bins.length; i++) {
      // The search would put -0.0 below an edge at 0.
      int found = Arrays.binarySearch(edges, values[i] + 0.0);
      bins[i] = Double.isNaN(values[i]) ? -1 : found >= 0 ? found : -found - 2;
    }
    return bins;
  }

  /** A term that was not there from the first step, as after an upgrade, has no mean. */
  private double[] field(String name, boolean begun) {
    return fields.computeIfAbsent(name, key -> filled(begun ? Double.NaN : 0));
  }

  private double[] filled(double value) {
    double[] pairs = new double[2 * regions * composite.allBins()];
    Arrays.fill(pairs, value);
    return pairs;
  }

  /** Adds the {@link #fields} of other tiles or other steps. */
  public void add(Map<String, double[]> others) {
    if (others.isEmpty()) {
      return;
    }
    boolean begun = !fields.isEmpty();
    others.keySet().forEach(name -> field(name, begun));
    fields.forEach(
        (name, sums) -> {
          double[] more = others.get(name);
          Arrays.setAll(sums, n -> more == null ? Double.NaN : sums[n] + more[n]);
          ExactSum.carry(sums);
        });
  }

  /** Each bin's share of its region's area and time; NaN in a region with no valid column. */
  public double[] weights() {
    double[] areas = values(AREA);
    int bins = composite.allBins();
    double[] shares = new double[areas.length];
    for (int first = 0; first < areas.length; first += bins) {
      double whole = Arrays.stream(areas, first, first + bins).reduce(0, Double::sum);
      for (int n = first; n < first + bins; n++) {
        shares[n] = areas[n] / whole;
      }
    }
    return shares;
  }

  /** A term's mean in each bin; NaN in an empty one. */
  public double[] means(Term term) {
    double[] areas = values(term.needsGradient() ? AREA_WITH_GRADIENTS : AREA);
    double[] means = values(term.name());
    Arrays.setAll(means, n -> areas[n] > 0 ? means[n] / areas[n] / term.scale() : Double.NaN);
    return means;
  }

  private double[] values(String name) {
    double[] pairs = fields.getOrDefault(name, filled(Double.NaN));
    double[] values = new double[pairs.length / 2];
    Arrays.setAll(values, n -> ExactSum.at(pairs, n).value());
    return values;
  }
}
