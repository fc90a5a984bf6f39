package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import org.msebudget.core.Text;
import org.msebudget.core.run.Constants;

/**
 * The run declares another cp, Lv or Lf than the model has. Every scheme then leaks the same share
 * of that constant's part of its increments.
 *
 * @param part that part, in words
 */
record WrongConstant(String kind, double declared, String candidate, String part)
    implements Hypothesis {
  static List<Hypothesis> all(Constants c) {
    return List.of(
        new WrongConstant("cp", c.cp(), Candidates.OF_CP, "heating"),
        new WrongConstant("lv", c.lv(), Candidates.OF_LV, "latent energy of vapour"),
        new WrongConstant("lf", c.lf(), Candidates.OF_LF, "latent energy of ice and snow"));
  }

  @Override
  public List<String> candidates() {
    return List.of(candidate);
  }

  /** A model may leave Lf out, but its other constants are within a factor of 2 of any run's. */
  @Override
  public boolean plausible(double[] factors) {
    double ratio = 1 - factors[0];
    return ratio <= 2 && ratio >= (kind.equals("lf") ? -1e-6 : 0.5);
  }

  @Override
  public String name() {
    return "a wrong " + kind;
  }

  @Override
  public Cause describe(Finding finding) {
    double ratio = 1 - finding.factor();
    double value = ratio < 1e-6 ? 0 : declared * ratio;
    String text =
        finding.leak()
            + " "
            + Text.number(100 * Math.abs(finding.factor()))
            + "% of "
            + finding.its()
            + " "
            + part
            + ". "
            + kind
            + " = "
            + Text.number(value, 7)
            + " "
            + finding.closes()
            + "; the run declares "
            + Text.number(declared, 9)
            + ".";
    return new Cause(
        kind,
        finding.checks(),
        text,
        finding.explained(),
        Finding.value(value),
        Optional.of("--" + kind + " " + Text.number(value, 9)));
  }
}
