package org.msebudget.app.topology.shared;

import static org.msebudget.core.Lookup.get;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Piece;
import org.msebudget.avro.Seam;
import org.msebudget.avro.StepShare;
import org.msebudget.core.analysis.VarianceBudget;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.ExactSum;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.released.OutputForms;

/**
 * Makes each tile's share of a step's area means and checks, adds shares up, and reads the total.
 */
public final class AreaSums {
  /** Lifts the squares of leaks near rounding error into the range of an exact sum. */
  private static final double SQUARE_SCALE = 0x1p30;

  private static final Comparator<Seam> BY_LINE =
      Comparator.comparingInt(Seam::getBoundary)
          .thenComparing(Seam::getZonal)
          .thenComparingInt(Seam::getIndex);

  private final List<Term> terms;
  private final List<String> termNames;
  private final List<Check> checks;
  private final int energyChecks;
  private final List<String> regions;

  /** The place among those of the region that the checks cover. */
  private final int judged;

  private final VarianceBudget variance;

  public AreaSums(RunSpec spec) {
    terms = Budget.terms(spec);
    termNames = terms.stream().map(Term::name).toList();
    checks = Check.of(spec);
    energyChecks = (int) checks.stream().filter(check -> check.law() == Law.ENERGY).count();
    regions = spec.regions();
    judged = regions.indexOf(spec.judgedRegion());
    variance = new VarianceBudget(spec);
  }

  public List<Term> terms() {
    return terms;
  }

  public List<Check> checks() {
    return checks;
  }

  /** The share of the tile and step that {@code head} names. */
  public StepShare of(
      Piece head, Regions weights, Map<String, double[]> values, double[] valid, long now) {
    Tile tile = Keys.tile(head.getAddress().getTile());
    StepShare share = new StepShare();
    share.setAddress(head.getAddress());
    share.setStep(head.getStep());
    share.setChecks(checks.size());
    share.setClues(List.of());
    share.setColumns(tile.size());
    share.setSeams(head.getSeams());
    share.setPublishedAt(head.getPublishedAt());
    share.setBudgetsFrom(now);
    for (int i = valid.length - 1; i >= 0; i--) {
      if (valid[i] == 0) {
        share.setInvalidColumns(share.getInvalidColumns() + 1);
        share.setFirstInvalid(Extremes.at(0, head.getStep(), tile, i));
      }
    }
    Optional<double[]> lost = ValidColumns.withoutGradients(values, valid);
    lost.ifPresent(columns -> noteLost(share, columns, weights));
    boolean whole = share.getInvalidColumns() == 0 && lost.isEmpty();

    List<ExactSum> sums = new ArrayList<>();
    weights.addSums(valid, 1, sums);
    for (Term term : terms) {
      double[] field = values.get(term.name());
      if (field == null) {
        sums.addAll(Collections.nCopies(regions.size(), ExactSum.UNKNOWN));
      } else {
        weights.addSums(whole ? field : zeroed(field), term.scale(), sums);
      }
    }
    share.setLargest(
        share.getInvalidColumns() < tile.size()
            ? largest(values, weights, head.getStep(), tile)
            : new ArrayList<>());
    for (Check check : checks) {
      double[] squares = whole ? inWatts(check, values) : zeroed(inWatts(check, values));
      for (int i = 0; i < squares.length; i++) {
        squares[i] *= squares[i];
      }
      sums.add(weights.judgedSum(squares, SQUARE_SCALE));
    }
    share.setSums(pack(sums));
    share.setVarianceSums(Packed.bytes(variance.sums(weights, values, valid)));
    return share;
  }

  /** The largest value of each check in the judged columns. At least one column must be valid. */
  public List<Extreme> largest(
      Map<String, double[]> values, Regions weights, long step, Tile tile) {
    List<Extreme> largest = new ArrayList<>();
    for (Check check : checks) {
      double[] leak = inWatts(check, values);
      if (judged != 0) {
        Arrays.setAll(leak, i -> weights.isJudged(i) ? leak[i] : 0);
      }
      largest.add(Extremes.of(leak, step, tile));
    }
    return largest;
  }

  private static double[] inWatts(Check check, Map<String, double[]> values) {
    return new ColumnValues(get(values, check.term())).times(check.watts()).values();
  }

  private static void noteLost(StepShare share, double[] lost, Regions weights) {
    List<ExactSum> areas = new ArrayList<>();
    weights.addSums(lost, 1, areas);
    share.setAreasWithoutGradients(pack(areas));
    share.setFirstWithoutGradients(
        Extremes.of(lost, share.getStep(), Keys.tile(share.getAddress().getTile())));
  }

  private static double[] zeroed(double[] field) {
    return Arrays.stream(field).map(x -> Double.isNaN(x) ? 0 : x).toArray();
  }

  /** Whether a share has the size that this run's have, once it is {@linkplain #widen widened}. */
  public boolean fits(StepShare share) {
    int termSums = share.getSums().remaining() / (2 * Double.BYTES) - checksOf(share);
    return share.getSums().remaining() % (2 * Double.BYTES) == 0
        && termSums > 0
        && termSums % regions.size() == 0
        && termSums <= (1 + terms.size()) * regions.size()
        && checksOf(share) >= energyChecks()
        && checksOf(share) <= checks.size()
        && (share.getLargest().isEmpty() || share.getLargest().size() == checksOf(share));
  }

  /**
   * Gives a share from an earlier release the terms and checks that it lacks, as NaN, and returns
   * whether it lacked a check.
   */
  public boolean widen(StepShare share) {
    int itsChecks = checksOf(share);
    int termPairs = 2 * (1 + terms.size()) * regions.size();
    if (share.getSums().remaining() < Double.BYTES * (termPairs + 2 * checks.size())) {
      double[] narrow = Packed.values(share.getSums());
      double[] wide = new double[termPairs + 2 * checks.size()];
      Arrays.fill(wide, Double.NaN);
      System.arraycopy(narrow, 0, wide, 0, narrow.length - 2 * itsChecks);
      System.arraycopy(narrow, narrow.length - 2 * itsChecks, wide, termPairs, 2 * itsChecks);
      share.setSums(Packed.bytes(wide));
      share.setChecks(checks.size());
    }
    return itsChecks < checks.size();
  }

  private int checksOf(StepShare share) {
    return OutputForms.checks(share, energyChecks);
  }

  /** How many of the checks, which come first, are of energy. */
  public int energyChecks() {
    return energyChecks;
  }

  /** Adds {@code share} to {@code total}. */
  public static void add(StepShare total, StepShare share) {
    total.setColumns(total.getColumns() + share.getColumns());
    total.setSums(added(total.getSums(), share.getSums()));
    ByteBuffer ours = total.getVarianceSums();
    ByteBuffer theirs = share.getVarianceSums();
    boolean alike = ours != null && theirs != null && ours.remaining() == theirs.remaining();
    total.setVarianceSums(alike ? added(ours, theirs) : null);
    Map<String, PackedField> clues = new LinkedHashMap<>();
    for (List<PackedField> some : List.of(total.getClues(), share.getClues())) {
      for (PackedField clue : some) {
        clues.merge(
            clue.getName(),
            clue,
            (a, b) -> new PackedField(a.getName(), added(a.getValues(), b.getValues())));
      }
    }
    total.setClues(new ArrayList<>(clues.values()));
    total.setBuriedColumns(total.getBuriedColumns() + share.getBuriedColumns());
    if (share.getAreasWithoutGradients() != null) {
      total.setAreasWithoutGradients(
          added(total.getAreasWithoutGradients(), share.getAreasWithoutGradients()));
      total.setFirstWithoutGradients(
          Extremes.worse(total.getFirstWithoutGradients(), share.getFirstWithoutGradients()));
    }
    List<Extreme> largest = new ArrayList<>(total.getLargest());
    for (int c = 0; c < share.getLargest().size(); c++) {
      Extreme other = share.getLargest().get(c);
      if (c < largest.size()) {
        largest.set(c, Extremes.worse(largest.get(c), other));
      } else {
        largest.add(other);
      }
    }
    total.setLargest(largest);
    total.setInvalidColumns(total.getInvalidColumns() + share.getInvalidColumns());
    if (share.getFirstInvalid() != null) {
      total.setFirstInvalid(Extremes.worse(total.getFirstInvalid(), share.getFirstInvalid()));
    }
    total.setSeams(unbalanced(Stream.concat(total.getSeams().stream(), share.getSeams().stream())));
    total.setPublishedAt(Math.max(total.getPublishedAt(), share.getPublishedAt()));
    total.setBudgetsFrom(Math.min(total.getBudgetsFrom(), share.getBudgetsFrom()));
  }

  private static ByteBuffer added(@Nullable ByteBuffer earlier, ByteBuffer more) {
    double[] sums = Packed.values(more);
    if (earlier != null) {
      double[] others = Packed.values(earlier);
      for (int n = 0; n < sums.length; n++) {
        sums[n] += others[n];
      }
    }
    return Packed.bytes(sums);
  }

  private static List<Seam> unbalanced(Stream<Seam> seams) {
    Map<Seam, Long> lines = new TreeMap<>(BY_LINE);
    seams.forEach(seam -> lines.merge(seam, seam.getBalance(), Long::sum));
    lines.values().removeIf(balance -> balance == 0);
    lines.forEach(Seam::setBalance);
    return new ArrayList<>(lines.keySet());
  }

  public AreaMeans means(StepShare total) {
    double[] sums = Packed.values(total.getSums());
    double[] withGradients = sums.clone();
    if (total.getAreasWithoutGradients() != null) {
      double[] lost = Packed.values(total.getAreasWithoutGradients());
      Arrays.setAll(withGradients, n -> n < lost.length ? sums[n] - lost[n] : 0);
    }
    List<Double> means = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      double[] areas = terms.get(t).needsGradient() ? withGradients : sums;
      for (int r = 0; r < regions.size(); r++) {
        double sum = value(sums, (1 + t) * regions.size() + r);
        means.add(sum / value(areas, r) / terms.get(t).scale());
      }
    }
    return named(means);
  }

  /** The budget of variance; null if an earlier release counted any of the step's tiles. */
  public @Nullable ByteBuffer variance(StepShare total, AreaMeans means) {
    return Optional.ofNullable(total.getVarianceSums())
        .map(Packed::values)
        .filter(variance::fits)
        .map(sums -> Packed.bytes(variance.values(sums, means.getValues())))
        .orElse(null);
  }

  /** Whether the area mean at this index is of a term with a gradient. */
  public boolean hasGradient(int mean) {
    return terms.get(mean / regions.size()).needsGradient();
  }

  /** The number of area means that a step has. */
  public int meanCount() {
    return terms.size() * regions.size();
  }

  /** Where a term's global mean is among the area means; negative if the run has no such term. */
  public int globalMean(String term) {
    return termNames.indexOf(term) * regions.size();
  }

  /** Where a check's mean over the judged columns is among them. */
  public int judgedMean(Check check) {
    return globalMean(check.term()) + judged;
  }

  public AreaMeans named(List<Double> means) {
    return new AreaMeans(regions, termNames, means);
  }

  public List<CheckSummary> checks(StepShare total, AreaMeans means) {
    double[] sums = Packed.values(total.getSums());
    List<CheckSummary> summaries = new ArrayList<>();
    for (int c = 0; c < checks.size(); c++) {
      double square = value(sums, (1 + terms.size()) * regions.size() + c);
      summaries.add(
          new CheckSummary(
              checks.get(c).scheme(),
              means.getValues().get(judgedMean(checks.get(c))) * checks.get(c).watts(),
              Math.sqrt(square / SQUARE_SCALE / value(sums, judged)),
              c < total.getLargest().size() ? total.getLargest().get(c) : null,
              checks.get(c).law().label()));
    }
    return summaries;
  }

  private static ByteBuffer pack(List<ExactSum> sums) {
    return Packed.bytes(ExactSum.pairs(sums));
  }

  private static double value(double[] pairs, int index) {
    return ExactSum.at(pairs, index).value();
  }
}
