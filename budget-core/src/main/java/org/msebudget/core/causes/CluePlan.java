package org.msebudget.core.causes;

import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;

/** What is gathered for the causes of one run: each check's candidates, and the probes. */
public final class CluePlan {
  /** The name of a check's first variable, before its candidates. */
  public static final String LEAK = "leak";

  /** The names of the clues. After a slash comes the number of a check, or of a probe. */
  static final String PRODUCTS = "products/";

  static final String PLACES = "places/";
  static final String PROBE = "probe/";
  static final String CHANGED = "changed";

  /** A probe's values start with these, and go on with each check's variables. */
  static final int RAINS = 0;

  static final int CROSSING = 1;

  /** Lowers the products of leaks of up to 1e5 W m-2 into the range of an exact sum. */
  static final double SCALE = 0x1p-14;

  final RunSpec spec;
  final List<Check> checks;
  final Probes probes;
  private final List<List<Candidate>> candidates;
  private final List<int[]> fluxVariables;
  private final int[] starts;

  public CluePlan(RunSpec spec) {
    this.spec = spec;
    checks = Check.of(spec);
    candidates = checks.stream().map(check -> Candidates.of(spec, check)).toList();
    starts = new int[checks.size() + 1];
    starts[0] = CROSSING + 1;
    for (int c = 0; c < checks.size(); c++) {
      starts[c + 1] = starts[c] + variables(c);
    }
    fluxVariables =
        IntStream.range(0, checks.size())
            .mapToObj(
                c ->
                    fluxes(c).stream()
                        .mapToInt(name -> variable(c, Candidates.FLUX + name))
                        .toArray())
            .toList();
    probes = new Probes(spec.grid(), probeLength());
  }

  List<Candidate> candidates(int check) {
    return candidates.get(check);
  }

  /** The number of a check's variables: its leak and its candidates. */
  int variables(int check) {
    return 1 + candidates.get(check).size();
  }

  /** A candidate's place among a check's variables; negative if the check has none such. */
  int variable(int check, String name) {
    return IntStream.range(1, variables(check))
        .filter(v -> candidates.get(check).get(v - 1).name().equals(name))
        .findAny()
        .orElse(-1);
  }

  /** The names of the fluxes among a check's candidates. */
  List<String> fluxes(int check) {
    return candidates.get(check).stream()
        .map(Candidate::name)
        .filter(name -> name.startsWith(Candidates.FLUX))
        .map(name -> name.substring(Candidates.FLUX.length()))
        .toList();
  }

  /** Their places among its variables. */
  int[] fluxVariables(int check) {
    return fluxVariables.get(check);
  }

  int probeLength() {
    return starts[checks.size()];
  }

  /** Where a check's variables start among a probe's values. */
  int start(int check) {
    return starts[check];
  }
}
