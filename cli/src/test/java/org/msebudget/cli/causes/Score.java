package org.msebudget.cli.causes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.msebudget.core.causes.Cause;

/** Counts the planted faults that are named, and those that are given a wrong cause. */
final class Score {
  int planted;
  final List<String> missed = new ArrayList<>();
  final List<String> wrong = new ArrayList<>();

  /** A fault is named if its kind is given, with its value to 0.1%. */
  void plant(ModelOutput clean, List<Fault> faults, SplittableRandom random) {
    ModelOutput model = clean.copy();
    Planting planting = new Planting(model, random);
    Map<Fault, Double> truth = new LinkedHashMap<>();
    faults.forEach(fault -> truth.put(fault, fault.plant().applyAsDouble(planting)));
    List<Cause> causes = model.causes();
    String story =
        faults.stream().map(Fault::name).toList()
            + " "
            + truth.values()
            + " gave "
            + causes.stream().map(c -> c.kind() + ": " + c.text()).toList();
    truth.forEach(
        (fault, value) -> {
          planted++;
          if (causes.stream()
              .noneMatch(cause -> cause.kind().equals(fault.kind()) && hasValue(cause, value))) {
            missed.add(story);
          }
        });
    if (!causes.stream().allMatch(cause -> isRight(cause, faults))) {
      wrong.add(story);
    }
  }

  /** A cause is right too if it says that a planted kind fits alike. */
  private static boolean isRight(Cause cause, List<Fault> faults) {
    return cause.kind().equals(Cause.UNKNOWN)
        || faults.stream()
            .map(Fault::kind)
            .anyMatch(kind -> cause.kind().equals(kind) || cause.text().contains("(" + kind + ")"));
  }

  private static boolean hasValue(Cause cause, double value) {
    return Double.isNaN(value)
        || Math.abs(cause.value().orElse(Double.NaN) - value) <= 1e-3 * Math.abs(value);
  }

  int named() {
    return planted - missed.size();
  }

  @Override
  public String toString() {
    return named() + " of " + planted + " named, " + wrong.size() + " wrong";
  }
}
