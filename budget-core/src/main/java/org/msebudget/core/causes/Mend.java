package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.terms.ColumnValues;

/**
 * A change to a run's options or fluxes, which can be tried on a sample.
 *
 * @param advice a sentence that tells the user to make it
 * @param options the options that it sets, by name
 * @param fluxes the names of the fluxes that it changes
 */
record Mend(
    String advice, Map<String, String> options, List<String> fluxes, UnaryOperator<Sample> change) {
  /** Takes the name and the value of each option in turn. */
  static Mend setting(String... namesAndValues) {
    Map<String, String> options = new LinkedHashMap<>();
    for (int n = 0; n < namesAndValues.length; n += 2) {
      options.put(namesAndValues[n], namesAndValues[n + 1]);
    }
    List<String> words = new ArrayList<>();
    options.forEach((name, value) -> words.add(name + " = " + value));
    return new Mend(
        "Set " + Text.list(words) + ".",
        options,
        List.of(),
        sample -> {
          Sample mended = sample;
          for (Map.Entry<String, String> option : options.entrySet()) {
            mended = mended.with(option.getKey(), option.getValue());
          }
          return mended;
        });
  }

  /** Takes what each of these fluxes should be, given the sample and the flux's name. */
  static Mend ofFluxes(
      String advice, List<String> fluxes, BiFunction<Sample, String, ColumnValues> right) {
    return new Mend(
        advice,
        Map.of(),
        fluxes,
        sample -> {
          Sample mended = sample;
          for (String flux : fluxes) {
            mended = mended.with(flux, right.apply(sample, flux));
          }
          return mended;
        });
  }

  /** Lets the scheme of a leak answer for one more flux, which has these values. */
  static Mend listing(SampledLeak leak, SchemeFlux flux, ColumnValues values, String verb) {
    Scheme old = leak.schemes().get(0);
    Scheme scheme =
        new Scheme(
            old.name(), old.kind(), Stream.concat(old.fluxes().stream(), Stream.of(flux)).toList());
    return new Mend(
        verb + ": write " + scheme + " in the list of schemes.",
        Map.of(),
        List.of(flux.name()),
        sample -> {
          List<Scheme> all = new ArrayList<>(sample.spec.schemes().all());
          all.set(leak.scheme(), scheme);
          return sample.with("schemes", new SchemeList(all).toString()).with(flux.name(), values);
        });
  }

  /** Of several mends with one key, only one can be made. */
  String key() {
    return options.isEmpty() ? advice + fluxes : options.keySet().iterator().next();
  }

  /** The mended sample; empty if the run's other options forbid the change. */
  Optional<Sample> tryOn(Sample sample) {
    try {
      return Optional.of(change.apply(sample));
    } catch (BadInputException refused) {
      return Optional.empty();
    }
  }
}
