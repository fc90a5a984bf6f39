package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.msebudget.core.Text;
import org.msebudget.core.causes.Evidence.Activity;
import org.msebudget.core.terms.Check;

/** Says what is known of a leak that no cause explains. */
final class UnknownCause {
  /** The share of a squared leak from which it is said to lie in one place. */
  private static final double NEARLY_ALL = 0.95;

  private static final int LONGEST_PERIOD = 48;
  private static final List<String> EDGES =
      List.of("90S", "60S", "30S", "the equator", "30N", "60N", "90N");

  private final Evidence evidence;
  private final Suspect suspect;
  private final List<String> facts = new ArrayList<>();

  private UnknownCause(Evidence evidence, Suspect suspect) {
    this.evidence = evidence;
    this.suspect = suspect;
  }

  /** Takes a sentence to add, or an empty text. */
  static Cause of(Evidence evidence, Suspect suspect, String more) {
    UnknownCause unknown = new UnknownCause(evidence, suspect);
    if (unknown.sum(Place.COLUMNS) == 0) {
      unknown.facts.add("is within the rounding of each column, and shows only in the area mean");
    } else {
      unknown.frequency();
      unknown.sign();
      unknown.surface();
      unknown.latitudes();
      unknown.rain();
      unknown.period();
    }
    List<Check> checks = List.of(suspect.check);
    String text =
        "No known cause explains why "
            + Finding.subject(checks)
            + " leaks. The leak "
            + String.join("; it ", unknown.facts)
            + "."
            + more;
    return Cause.plain(Cause.UNKNOWN, checks, text, 0);
  }

  private void frequency() {
    double share = sum(Place.COLUMNS) / evidence.columns();
    String word = share < 0.01 ? "is rare, in " : share > 0.9 ? "is everywhere, in " : "is in ";
    facts.add(word + Text.number(100 * share) + "% of the columns and steps");
  }

  private void sign() {
    double gains = sum(Place.GAINS) / sum(Place.COLUMNS);
    facts.add(gains == 1 ? "is always a gain" : gains == 0 ? "is always a loss" : "has both signs");
  }

  private void surface() {
    double land = share(Place.SQUARES_ON_LAND);
    if (evidence.plan.spec.landFraction() && Math.max(land, 1 - land) > NEARLY_ALL) {
      facts.add(land > 0.5 ? "lies over land" : "lies over the sea");
    }
  }

  private void latitudes() {
    double[] southOf = {
      0,
      share(Place.SQUARES_SOUTH_OF_60S),
      share(Place.SQUARES_SOUTH_OF_30S),
      share(Place.SQUARES_SOUTH_OF_EQUATOR),
      share(Place.SQUARES_SOUTH_OF_30N),
      share(Place.SQUARES_SOUTH_OF_60N),
      1
    };
    for (int bands = 1; bands <= 3 && evidence.plan.spec.grid().global(); bands++) {
      for (int south = 0; south + bands < southOf.length; south++) {
        if (southOf[south + bands] - southOf[south] > NEARLY_ALL) {
          facts.add("lies between " + EDGES.get(south) + " and " + EDGES.get(south + bands));
          return;
        }
      }
    }
  }

  private void rain() {
    if (share(Place.SQUARES_IN_RAIN) > 0.999 && evidence.raining() < 0.9) {
      facts.add("is only where it rains");
    }
  }

  /** Looks for steps, at a fixed distance, in which it is 0 while it leaks between them. */
  private void period() {
    List<Activity> history = evidence.history(suspect.index);
    // The gap of a first step is 0 by definition.
    List<Activity> steps = suspect.check.isGap() ? history.subList(1, history.size()) : history;
    for (int period = 2; period <= Math.min(LONGEST_PERIOD, steps.size() / 2); period++) {
      int zero = 0;
      int leaking = 0;
      for (int phase = 0; phase < period; phase++) {
        List<Activity> these =
            IntStream.iterate(phase, n -> n < steps.size(), stride(period))
                .mapToObj(steps::get)
                .toList();
        zero += these.stream().allMatch(Activity.ZERO::equals) ? 1 : 0;
        leaking += Collections.frequency(these, Activity.LEAKS) > 0.8 * these.size() ? 1 : 0;
      }
      if (zero > 0 && leaking > 0 && zero + leaking == period) {
        facts.add(
            "has a period of "
                + period
                + " steps, and is 0 on "
                + (zero == 1 ? "one" : zero)
                + " of them, as when a scheme is computed now and then and its result is used again");
        return;
      }
    }
    int zero = Collections.frequency(steps, Activity.ZERO);
    if (zero > 0) {
      facts.add("is 0 in " + zero + " of the last " + steps.size() + " steps");
    }
  }

  private static IntUnaryOperator stride(int period) {
    return n -> n + period;
  }

  private double share(Place place) {
    return sum(place) / sum(Place.SQUARES);
  }

  private double sum(Place place) {
    return evidence.sum(suspect.index, place);
  }
}
