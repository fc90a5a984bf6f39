package org.msebudget.core.terms;

import static org.msebudget.core.terms.Subject.DSE;
import static org.msebudget.core.terms.Subject.KINETIC;
import static org.msebudget.core.terms.Subject.MASS;
import static org.msebudget.core.terms.Subject.MSE;
import static org.msebudget.core.terms.Subject.TOTAL;
import static org.msebudget.core.terms.Subject.WATER;

import java.util.List;
import java.util.Optional;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Scheme;

/**
 * The catalogue of terms: each one's name, meaning, role, whether it needs a gradient, and the
 * subjects that have it, from which its law and units follow. {@link Budget} has the formulas.
 *
 * <p>In a name, {@code B} stands for the subject, and a last word in capitals for a scheme, a flux
 * or a method. In a meaning those are {@code {B}} and {@code {NAME}}, and {@code {HOW}} is any more
 * words.
 */
public enum TermKind {
  TENDENCY("B_tendency", "column {B} tendency", Role.BUDGET, false, MSE, DSE, KINETIC, WATER),
  INCREMENT("B_increment_SCHEME", "{B} added by {NAME}", Role.BUDGET, false, MSE, DSE, KINETIC),
  FIXER("B_fixer", "{B} added by the fixers", Role.BUDGET, false, MSE, DSE, WATER, MASS),

  MIXING(
      "B_mixing", "{B} mixed in from other columns", Role.TRANSPORT, false, MSE, DSE, WATER, MASS),
  FLUX_CONVERGENCE(
      "B_flux_convergence", "column {B} flux convergence", Role.TRANSPORT, true, MSE, DSE),
  HORIZONTAL_ADVECTION(
      "B_horizontal_advection", "horizontal advection of {B}", Role.TRANSPORT, true, MSE, DSE),
  MASS_TERM("B_mass_term", "{B} gained with column mass", Role.TRANSPORT, false, MSE, DSE),
  VERTICAL_ADVECTION(
      "B_vertical_advection",
      "vertical advection of {B}, as a residual",
      Role.TRANSPORT,
      true,
      MSE,
      DSE),
  DIRECT_VERTICAL_ADVECTION(
      "B_vertical_advection_direct",
      "vertical advection of {B}, from {HOW}",
      Role.TRANSPORT,
      true,
      MSE,
      DSE),
  TOTAL_CONVERGENCE(
      "B_flux_convergence", "column flux convergence of {B}", Role.TRANSPORT, false, TOTAL),
  WATER_CONVERGENCE(
      "B_flux_convergence", "column {B} flux convergence", Role.TRANSPORT, false, WATER),
  MASS_CONVERGENCE("B_flux_convergence", "{B} flux convergence", Role.TRANSPORT, false, MASS),

  PRESSURE_WORK(
      "pressure_work", "work of the wind on the pressure gradient", Role.CONVERSION, true, MSE),
  LATENT_HEATING("latent_heating", "column latent heating", Role.CONVERSION, false, DSE),

  DISSIPATION("dissipation", "frictional heating", Role.FLUX, false, MSE),
  FLUX("FLUX", "{HOW}, as reported", Role.FLUX, false, MSE, WATER),

  LEAK(
      "B_leak_SCHEME",
      "{B} added by {NAME} beyond its fluxes",
      Role.CLOSURE,
      false,
      MSE,
      WATER,
      MASS),
  GAP("B_gap", "{B} added between steps", Role.CLOSURE, false, MSE, WATER, MASS),
  RESIDUAL("B_residual", "{B} budget residual, the sum of the leaks", Role.CLOSURE, false, MSE),
  WATER_RESIDUAL(
      "B_residual",
      "{B} added by the physics beyond evaporation minus precipitation",
      Role.CLOSURE,
      false,
      WATER),

  COLUMN_MSE("column_B", "column {B}", Role.CONTENT, false, MSE),
  COLUMN_WATER("column_B", "column {B} in all phases", Role.CONTENT, false, WATER),

  ESTIMATE(
      "B_flux_convergence_METHOD", "column {B} flux convergence {HOW}", Role.ESTIMATE, true, MSE),
  ESTIMATE_RESIDUAL("B_residual_METHOD", "{B} budget residual {HOW}", Role.ESTIMATE, true, MSE),
  ROUTE("B_vertical_advection_ROUTE", "vertical advection of {B} {HOW}", Role.ESTIMATE, true, MSE),
  RMSD(
      "B_rmsd_METHOD",
      "RMS difference of the {NAME} estimate from the increments",
      Role.ESTIMATE,
      true,
      MSE),
  /** Windows keep it for {@link #RMSD}, and no result shows it. */
  MEAN_SQUARE("B_mean_square_METHOD", "mean square of that difference", Role.ESTIMATE, true, MSE),

  SIGN_DIFFERS(
      "B_vertical_advection_sign_differs",
      "1 where the routes to vertical advection differ in sign",
      Role.RATIO,
      true,
      MSE),
  TOTAL_STABILITY(
      "gms_total",
      "total gross moist stability, mse_flux_convergence / dse_flux_convergence",
      Role.RATIO,
      true,
      MSE),
  VERTICAL_STABILITY(
      "gms_vertical",
      "vertical gross moist stability, mse_vertical_advection / dse_vertical_advection",
      Role.RATIO,
      true,
      MSE);

  /** What a term is to its budget. */
  public enum Role {
    BUDGET,
    TRANSPORT,
    /** From one form of energy to another. */
    CONVERSION,
    /** As the model reported it. */
    FLUX,
    /** 0 in a closed budget. */
    CLOSURE,
    /** What a column holds, and not a rate. */
    CONTENT,
    /** By a conventional {@link Method}. */
    ESTIMATE,
    /** A pure number that is worked out from a window's means. */
    RATIO
  }

  /** The name up to the scheme, flux or method. */
  private final String stem;

  private final String pattern;
  private final String meaning;
  private final Role role;
  private final boolean gradient;

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes it so.
  private final List<Subject> subjects;

  TermKind(String pattern, String meaning, Role role, boolean gradient, Subject... subjects) {
    this.pattern = pattern;
    this.meaning = meaning;
    this.role = role;
    this.gradient = gradient;
    this.subjects = List.of(subjects);
    stem = pattern.replaceFirst("[A-Z]{2,}$", "");
  }

  /** The term of its first subject. */
  public Term term() {
    return of(subjects.get(0));
  }

  public Term of(Subject subject) {
    return of(subject, "", "");
  }

  public Term of(Subject subject, Scheme scheme) {
    return of(subject, scheme.name(), "");
  }

  Term of(Subject subject, String name, String how) {
    if (!subjects.contains(subject)) {
      throw new IllegalArgumentException(subject + " has no term of the kind " + this);
    }
    return new Term(
        stem.replace("B", subject.label()) + name,
        meaning.replace("{B}", subject.words()).replace("{NAME}", name).replace("{HOW}", how),
        units(subject),
        Optional.of(new Term.Entry(this, subject, name)));
  }

  public String units(Subject subject) {
    boolean energy = subject.law() == Law.ENERGY;
    return switch (role) {
      case CONTENT -> energy ? Term.JOULES : Term.KILOGRAMS;
      case RATIO -> "1";
      default -> energy ? Term.WATTS : Term.WATER;
    };
  }

  /** The name as the manual writes it, such as {@code mse_leak_SCHEME}. */
  public String pattern(Subject subject) {
    return stem.replace("B", subject.label()) + pattern.substring(stem.length());
  }

  /** The words for a term in a list of one subject's terms. */
  String shortName(Subject subject, String name) {
    return switch (this) {
      case INCREMENT -> "added by " + name;
      case LEAK -> "leak of " + name;
      case FLUX -> name;
      case TOTAL_CONVERGENCE -> pattern(subject).replace('_', ' ');
      default -> (stem.replace("B_", "").replace("B", subject.label()) + name).replace('_', ' ');
    };
  }

  public List<Subject> subjects() {
    return subjects;
  }

  public Role role() {
    return role;
  }

  /** Whether it has a derivative in it, and so can be lost with a neighbouring column. */
  public boolean needsGradient() {
    return gradient;
  }
}
