package org.msebudget.core.causes;

import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/**
 * Something that a leak may hold a multiple of, and what it means if it does. A candidate gives it
 * its range of factors and its words, and then it does not change.
 */
final class Part {
  /** How closely a leak follows a part that is its cause. */
  enum Match {
    /** With a factor of 1. */
    WHOLE,
    /** To the last digits, as after a wrong number in the code. */
    EXACT,
    /** Nearly, since the model's own time levels and temperatures are not known. */
    ROUGH,
    /** It is no cause. A cause must fit better than it does. */
    DECOY
  }

  final String kind;

  /** Tells it from the other parts. The same name in another check is the same cause. */
  final String name;

  /** What the scheme leaks, such as "friction". */
  final String words;

  /** W m-2 in each row of the sample; NaN where the row cannot tell. */
  final ColumnValues values;

  Match match = Match.WHOLE;
  double least = 0.95;
  double most = 1.05;
  DoubleFunction<String> meaning = factor -> "";
  DoubleUnaryOperator value = factor -> Double.NaN;
  DoubleFunction<Optional<Mend>> mend = factor -> Optional.empty();

  /** Where it lies, if the candidate has found that by itself. */
  String place = "";

  /** Whether the fault lies in the model, so that it may have no mend but a tolerance. */
  boolean ofModel;

  /**
   * Whether the fault lies in what the run declares or reports, and so in all that this touches.
   */
  boolean mendsRun;

  /** The check that leaks it with the other sign, if one does. */
  @Nullable Check opposite;

  Part(String kind, String name, String words, ColumnValues values) {
    this.kind = kind;
    this.name = name;
    this.words = words;
    this.values = values;
  }

  boolean isSame(Part other) {
    return name.equals(other.name) && mendsRun == other.mendsRun;
  }

  Part fitted(Match how, double leastFactor, double mostFactor) {
    match = how;
    least = leastFactor;
    most = mostFactor;
    return this;
  }

  /** Takes the sentences for a factor. */
  Part meaning(DoubleFunction<String> sentences) {
    meaning = sentences;
    return this;
  }

  Part value(DoubleUnaryOperator ofFactor) {
    value = ofFactor;
    return this;
  }

  /** The fault is the model's, unless this mend passes its trial. */
  Part ofModel(DoubleFunction<Optional<Mend>> ofFactor) {
    mend = ofFactor;
    return ofModel();
  }

  Part ofModel() {
    ofModel = true;
    return this;
  }

  Part mendedBy(DoubleFunction<Mend> ofFactor) {
    mend = factor -> Optional.of(ofFactor.apply(factor));
    mendsRun = true;
    return this;
  }

  /** Whether it cannot lie in one check alone. */
  boolean spreads() {
    return mendsRun || opposite != null;
  }

  /** The part that one mend with nothing to fit takes from a leak. */
  static Part removedBy(SampledLeak leak, String kind, String name, String words, Mend mend) {
    return new Part(kind, name, words, leak.removedBy(mend.change())).mendedBy(factor -> mend);
  }
}
