package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import org.msebudget.core.Text;

/** One flux has the wrong sign or units, or is counted twice. */
record WrongFluxScale(String flux) implements Hypothesis {
  @Override
  public String kind() {
    return "flux_scale";
  }

  @Override
  public List<String> candidates() {
    return List.of(Candidates.FLUX + flux);
  }

  @Override
  public boolean plausible(double[] factors) {
    return true;
  }

  @Override
  public String name() {
    return "a wrong factor on " + flux;
  }

  @Override
  public Cause describe(Finding finding) {
    double factor = Math.abs(1 + finding.factor()) < 1e-9 ? 0 : 1 + finding.factor();
    String text =
        finding.leak()
            + " in proportion to "
            + flux
            + ". "
            + flux
            + " times "
            + Text.number(factor, 6)
            + " "
            + finding.closes()
            + ": "
            + mend(factor);
    return new Cause(
        kind(),
        finding.checks(),
        text,
        finding.explained(),
        Finding.value(factor),
        Optional.empty());
  }

  private static String mend(double factor) {
    if (factor == 0) {
      return "the state does not show this flux. Is the snapshot taken before the scheme has acted?";
    }
    if (Math.abs(factor + 1) < 0.01) {
      return "its sign is the wrong way round.";
    }
    if (Math.abs(factor - 0.5) < 0.005) {
      return "it is counted twice, or taken over two steps.";
    }
    return factor < 0
        ? "check its sign and its units."
        : "check its units, and that it is the whole flux.";
  }
}
