package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import org.msebudget.core.Text;
import org.msebudget.core.run.RunSpec;

/**
 * Every increment is one factor times its fluxes: the time step, gravity or layer mass is wrong.
 */
record WrongScale(RunSpec spec) implements Hypothesis {
  @Override
  public String kind() {
    return "scale";
  }

  @Override
  public List<String> candidates() {
    return List.of(Candidates.FLUXES);
  }

  @Override
  public boolean plausible(double[] factors) {
    return 1 + factors[0] > 1e-5;
  }

  @Override
  public String name() {
    return "a wrong time step, gravity or layer mass";
  }

  @Override
  public Cause describe(Finding finding) {
    double ratio = 1 + finding.factor();
    double step = spec.timeline().stepSeconds();
    double gravity = spec.constants().gravity();
    String text =
        finding.leak()
            + " "
            + Text.number(100 * Math.abs(finding.factor()))
            + "% of "
            + finding.its()
            + " fluxes: the increments are "
            + Text.number(ratio, 6)
            + " times the fluxes "
            + finding.explains()
            + ". The step may be "
            + Text.number(step * ratio, 6)
            + " s and not "
            + Text.number(step, 6)
            + ", gravity "
            + Text.number(gravity * ratio, 6)
            + " and not "
            + Text.number(gravity, 6)
            + ", or the layers' mass (ps, ak and bk, or dp) too "
            + (ratio > 1 ? "large" : "small")
            + " by that factor.";
    return new Cause(
        kind(),
        finding.checks(),
        text,
        finding.explained(),
        Finding.value(ratio),
        Optional.empty());
  }
}
