package org.msebudget.core.causes;

import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.terms.ColumnValues;

/**
 * The model has another cp, Lv or Lf than the run declares, in every scheme or in one alone.
 *
 * @param name of the constant's part of a leak
 * @param least the smallest ratio to the declared value that a model could have
 */
record WrongConstant(
    String option, double declared, String name, String words, double least, double most) {
  /** A model may leave Lf out. A far smaller cp is the heat capacity at constant volume. */
  private static Stream<WrongConstant> all(SampledLeak leak) {
    Constants c = leak.spec().constants();
    boolean evaporates = SampledLeak.worst(leak.flux(FluxKind.HFLS)) > 0;
    return Stream.of(
            new WrongConstant("lv", c.lv(), "moistening", "latent heat of vapour", 0.5, 2),
            new WrongConstant("cp", c.cp(), "heating", "heating", 0.8, 2),
            new WrongConstant("lf", c.lf(), "freezing", "latent heat of ice and snow", -1e-6, 2))
        .filter(any -> leak.ofEnergy() || evaporates);
  }

  static Stream<Part> parts(SampledLeak leak) {
    return all(leak).map(constant -> constant.everywhere(leak));
  }

  /** Two schemes of one model differ by less than a run and its model can. */
  static Stream<Part> ownParts(SampledLeak leak) {
    return all(leak).filter(any -> leak.ofEnergy()).map(constant -> constant.own(leak));
  }

  private Part everywhere(SampledLeak leak) {
    return part(leak, name, "a share of the " + words)
        .fitted(Part.Match.EXACT, 1 - most, 1 - least)
        .meaning(f -> says(f, "The model has"))
        .mendedBy(f -> Mend.setting(option, Text.number(value(f), 9)));
  }

  private Part own(SampledLeak leak) {
    return part(leak, "own_" + name, "a share of its own " + words)
        .fitted(Part.Match.EXACT, -0.15, option.equals("lf") ? 1 - least : 0.15)
        .meaning(f -> says(f, "This scheme alone has"))
        .ofModel();
  }

  private Part part(SampledLeak leak, String partName, String partWords) {
    ColumnValues quarter = leak.removedBy(s -> s.with(option, Double.toString(value(0.25))));
    return new Part(option, partName, partWords, quarter.times(4)).value(this::value);
  }

  private double value(double factor) {
    return factor > 1 - 1e-6 ? 0 : declared * (1 - factor);
  }

  private String says(double factor, String subject) {
    return "%s %s = %s, and the run declares %s."
        .formatted(subject, option, Text.number(value(factor), 7), Text.number(declared, 9));
  }
}
