package org.msebudget.core.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.option.NamedOptions;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.ValueForm;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.time.Timeline;

/**
 * A run's settings while they are being given. This is the one place where an option's text becomes
 * a setting. Each value is checked as it comes, and {@link #spec} checks them against each other.
 */
public final class RunDraft {
  private String id;
  private @Nullable Grid grid;
  private @Nullable Levels levels;
  private @Nullable Timeline timeline;
  private final Set<Field> fields = EnumSet.noneOf(Field.class);
  private final Set<Flux> fluxes = EnumSet.noneOf(Flux.class);
  private boolean landFraction;
  private List<String> masks = List.of();

  private SchemeList schemes = SchemeList.parse(SchemeList.MODEL_E3);
  private Constants constants = Constants.PAPER;
  private NamedOptions named = NamedOptions.NONE;
  private Thresholds thresholds = Thresholds.DEFAULT;
  private final List<Composite> composites = new ArrayList<>();
  private boolean gradients = true;
  private boolean kineticEnergy;
  private boolean profiles;
  private boolean columnsAskedFor;
  private boolean compare;
  private @Nullable Integer compareBoundary;
  private List<Double> comparePressures = Comparison.PAPER_LEVELS;

  public RunDraft(String id) {
    this.id = Names.requireRunId(id);
  }

  /** Starts from a run's settings, to change some of them. */
  public static RunDraft of(RunSpec spec) {
    RunDraft draft =
        new RunDraft(spec.id())
            .grid(spec.grid())
            .levels(spec.levels())
            .timeline(spec.timeline())
            .arrays(spec.fields(), spec.fluxes())
            .regions(spec.landFraction(), spec.masks());
    draft.schemes = spec.schemes();
    draft.constants = spec.constants();
    draft.named = spec.options();
    draft.thresholds = spec.thresholds();
    draft.composites.addAll(spec.composites());
    draft.gradients = spec.gradients();
    draft.kineticEnergy = spec.kineticEnergy();
    draft.profiles = spec.detail() == Detail.PROFILES;
    spec.comparison()
        .ifPresent(
            comparison -> {
              draft.compare = true;
              draft.compareBoundary = comparison.boundary();
              draft.comparePressures = comparison.pressures();
            });
    return draft;
  }

  /** Sets one of the options that are part of a run's settings. */
  public RunDraft set(Option option, String text) {
    switch (option) {
      case SCHEMES -> schemes = SchemeList.parse(text);
      case RD, CP, LV, LF, GRAVITY, RADIUS ->
          constants = constants.with(option, ValueForm.readNumber(text));
      case TOLERANCE -> thresholds = thresholds.withTolerances(text);
      case CONVERGENCE_THRESHOLD ->
          thresholds = thresholds.withConvergence(ValueForm.readNumber(text));
      case GRADIENTS -> gradients = isOn(option, text);
      case KINETIC_ENERGY -> kineticEnergy = isOn(option, text);
      case PROFILES -> profiles = isOn(option, text);
      case DETAIL -> {
        profiles = option.form().readWord(text).equals("profiles");
        columnsAskedFor = !profiles;
        compare &= profiles;
      }
      case COMPARE -> compare(isOn(option, text));
      case COMPARE_AT -> compare(true).compareBoundary = boundary(text);
      case COMPARE_LEVELS -> compare(true).comparePressures = pressures(text, 100);
      case COMPARE_ON -> compare(true).comparePressures = pressures(text, 1);
      case COMPOSITE -> {
        List<Composite> given = Composite.ordered(Composite.parse(text));
        composites.removeIf(old -> given.stream().anyMatch(c -> c.term().equals(old.term())));
        composites.addAll(given);
      }
      default -> {
        if (!option.ofRun()) {
          throw option.refusal("is no part of a run's settings");
        }
        named = named.with(option, text);
      }
    }
    return this;
  }

  private static boolean isOn(Option option, String text) {
    return option.form().readWord(text).equals("yes");
  }

  private RunDraft compare(boolean wanted) {
    if (wanted && columnsAskedFor) {
      throw new BadInputException("the comparison of methods needs detail profiles");
    }
    compare = wanted;
    return this;
  }

  private static int boundary(String text) {
    double number = ValueForm.readNumber(text);
    if (number != Math.rint(number)) {
      throw new BadInputException(Text.quote(text) + " is not the number of a boundary");
    }
    Limits.check("the boundary to compare at", (long) number, 0, Limits.SCHEMES);
    return (int) number;
  }

  private static List<Double> pressures(String text, double pascals) {
    return Arrays.stream(Setting.numbers(text)).mapToObj(p -> p * pascals).toList();
  }

  public RunDraft id(String other) {
    id = Names.requireRunId(other);
    return this;
  }

  public RunDraft grid(Grid given) {
    grid = given;
    return this;
  }

  public RunDraft levels(Levels given) {
    levels = given;
    return this;
  }

  public RunDraft timeline(Timeline given) {
    timeline = given;
    return this;
  }

  /** Adds to the fields that snapshots carry, and to the standard fluxes that steps report. */
  public RunDraft arrays(Collection<Field> moreFields, Collection<Flux> moreFluxes) {
    fields.addAll(moreFields);
    fluxes.addAll(moreFluxes);
    return this;
  }

  /** Says whether tiles carry a land fraction, and names the user's regions. */
  public RunDraft regions(boolean land, List<String> names) {
    landFraction = land;
    masks = List.copyOf(names);
    return this;
  }

  public RunDraft rounding(Rounding rounding) {
    thresholds = thresholds.withRounding(rounding);
    return this;
  }

  public SchemeList schemes() {
    return schemes;
  }

  public Constants constants() {
    return constants;
  }

  /** As they were given, so with those that repeat a default. */
  public NamedOptions options() {
    return named;
  }

  public boolean gradients() {
    return gradients;
  }

  public boolean compares() {
    return compare;
  }

  public RunSpec spec() {
    if (grid == null || levels == null || timeline == null) {
      throw new BadInputException("the run " + id + " needs its grid, levels and time");
    }
    int boundary = compareBoundary == null ? Comparison.usualBoundary(schemes) : compareBoundary;
    return new RunSpec(
        id,
        grid,
        levels,
        constants,
        named,
        schemes,
        timeline,
        fields,
        fluxes,
        thresholds,
        profiles || compare ? Detail.PROFILES : Detail.COLUMNS,
        kineticEnergy || compare,
        compare ? Optional.of(new Comparison(boundary, comparePressures)) : Optional.empty(),
        landFraction,
        masks,
        gradients,
        composites);
  }
}
