package org.msebudget.core.terms;

import org.msebudget.core.run.Law;
import org.msebudget.core.run.StaticEnergy;

/** The quantity whose budget a term belongs to. */
public enum Subject {
  MSE("mse", "MSE", Law.ENERGY),
  DSE("dse", "DSE", Law.ENERGY),
  KINETIC("ke", "kinetic energy", Law.ENERGY),
  TOTAL("energy", "MSE and kinetic energy together", Law.ENERGY),
  WATER("water", "water", Law.WATER),
  MASS("mass", "air", Law.MASS);

  private final String label;
  private final String words;
  private final Law law;

  Subject(String label, String words, Law law) {
    this.label = label;
    this.words = words;
    this.law = law;
  }

  public static Subject of(StaticEnergy x) {
    return x == StaticEnergy.MSE ? MSE : DSE;
  }

  /** How the names of terms spell it. */
  public String label() {
    return label;
  }

  /** How a long name spells it. */
  String words() {
    return words;
  }

  public Law law() {
    return law;
  }
}
