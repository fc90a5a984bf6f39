package org.msebudget.archive.snapshots.layout;

import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.EVSPSBL;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.HFLS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.PR;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.PRECC;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.PRECL;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.PRECSC;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.PRECSL;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.PRSN;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RAD;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RLDS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RLS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RLUS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RLUT;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RNS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RSDS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RSDT;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RSS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RST;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RSUS;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RSUT;
import static org.msebudget.archive.snapshots.vocabulary.InputQuantity.RTMT;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/** Makes a flux that a file lacks of the parts that it has. */
final class Recipes {
  /** One term of a sum. */
  record Part(double weight, InputQuantity quantity) {}

  private final Predicate<InputQuantity> found;
  private final Map<InputQuantity, List<Part>> parts;
  private final Settings settings;

  Recipes(Predicate<InputQuantity> found, double lv, Settings settings) {
    this.found = found;
    parts =
        Map.of(
            HFLS, List.of(new Part(lv, EVSPSBL)),
            PR, List.of(plus(PRECC), plus(PRECL)),
            PRSN, List.of(plus(PRECSC), plus(PRECSL)),
            RAD, List.of(plus(RTMT), minus(RNS)),
            RTMT, List.of(plus(RST), minus(RLUT)),
            RST, List.of(plus(RSDT), minus(RSUT)),
            RNS, List.of(plus(RSS), plus(RLS)),
            RSS, List.of(plus(RSDS), minus(RSUS)),
            RLS, List.of(plus(RLDS), minus(RLUS)));
    this.settings = settings;
  }

  static Part plus(InputQuantity quantity) {
    return new Part(1, quantity);
  }

  private static Part minus(InputQuantity quantity) {
    return new Part(-1, quantity);
  }

  /** The sum that gives a quantity, broken down only where some of the parts are found. */
  List<Part> of(InputQuantity whole) {
    boolean leftOut = settings.get("var." + whole.label()).isPresent();
    List<Part> sum = new ArrayList<>();
    if (!found.test(whole) && !leftOut) {
      for (Part part : parts.getOrDefault(whole, List.of())) {
        of(part.quantity).forEach(p -> sum.add(new Part(part.weight * p.weight, p.quantity)));
      }
    }
    return sum.stream().anyMatch(part -> found.test(part.quantity)) ? sum : List.of(plus(whole));
  }

  /** The weight that a quantity has in a whole that it is a part of, at any depth; else 0. */
  double weightIn(InputQuantity whole, InputQuantity quantity) {
    return whole == quantity
        ? 1
        : parts.getOrDefault(whole, List.of()).stream()
            .mapToDouble(part -> part.weight * weightIn(part.quantity, quantity))
            .sum();
  }

  /** Such as {@code rst - rlut - rns}. */
  static String describe(List<Part> sum) {
    StringBuilder text = new StringBuilder();
    for (Part part : sum) {
      text.append(part.weight < 0 ? " - " : text.isEmpty() ? "" : " + ")
          .append(Math.abs(part.weight) == 1 ? "" : "Lv ")
          .append(part.quantity.variable().map(Setting::text).orElse(part.quantity.label()));
    }
    return text.toString();
  }
}
