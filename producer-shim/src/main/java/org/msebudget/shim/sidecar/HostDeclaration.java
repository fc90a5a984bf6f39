package org.msebudget.shim.sidecar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;
import org.msebudget.shim.Patch;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.sidecar.convert.Conventions;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.wire.Options;
import org.msebudget.shim.sidecar.wire.Plan;

/** A host's options, checked, and in the terms of the Java API. */
record HostDeclaration(RunSpec spec, Patch patch, Conventions host, boolean replaces) {
  private static final String REGION = "region:";

  static HostDeclaration of(Options options) {
    Grid grid = new Grid(options.numbers("lat"), options.numbers("lon"));
    Conventions host = new Conventions(options, grid);
    SchemeList schemes =
        SchemeList.parse(options.has("schemes") ? options.text("schemes") : SchemeList.MODEL_E3);
    ModelCalendar calendar = ModelCalendar.named(options.text("calendar"));
    Optional<Comparison> comparison = comparison(options, schemes, host);
    RunSpec spec =
        new RunSpec(
            options.text("run"),
            grid,
            levels(options, host),
            constants(options),
            Energy.PAPER,
            schemes,
            new Timeline(
                calendar, calendar.parse(options.text("start")), options.number("step_seconds")),
            named(options, "fields", Field.values(), Field::label),
            named(options, "fluxes", Flux.values(), Flux::label),
            thresholds(options, host),
            options.flag("profiles") || comparison.isPresent() ? Detail.PROFILES : Detail.COLUMNS,
            options.flag("kinetic_energy") || comparison.isPresent(),
            comparison,
            options.has("land_fraction"),
            options.names(REGION).stream().map(name -> name.substring(REGION.length())).toList());
    Patch patch = patch(options, spec, host.storage());
    boolean replaces = options.flag("replace");
    options.requireAllKnown();
    return new HostDeclaration(spec, patch, host, replaces);
  }

  private static Levels levels(Options options, Conventions host) {
    double[] ak = topFirst(options.numbers("ak"), host.units().pascals(), host.storage());
    double[] bk = topFirst(options.numbers("bk"), 1, host.storage());
    try {
      return new Levels(ak, bk);
    } catch (BadInputException e) {
      throw new BadInputException(
          e.getMessage() + " (the options levels and pressure_units say how they are read)", e);
    }
  }

  private static double[] topFirst(double[] values, double factor, HostLayout storage) {
    return IntStream.range(0, values.length)
        .mapToDouble(n -> factor * values[storage.bottomFirst() ? values.length - 1 - n : n])
        .toArray();
  }

  private static Constants constants(Options options) {
    Constants usual = Constants.PAPER;
    return new Constants(
        options.number("rd", usual.rd()),
        options.number("cp", usual.cp()),
        options.number("lv", usual.lv()),
        options.number("lf", usual.lf()),
        options.number("gravity", usual.gravity()),
        options.number("radius", usual.radius()));
  }

  private static <T> Set<T> named(
      Options options, String option, T[] all, Function<T, String> label) {
    List<String> labels = Arrays.stream(all).map(label).toList();
    Set<T> named = new HashSet<>();
    for (String word : options.words(option)) {
      if (!labels.contains(word)) {
        throw Options.refusal(
            option, "has " + Text.quote(word) + ", and takes " + String.join(", ", labels));
      }
      named.add(all[labels.indexOf(word)]);
    }
    return named;
  }

  private static Thresholds thresholds(Options options, Conventions host) {
    return new Thresholds(
        options.has("tolerance")
            ? OptionalDouble.of(options.number("tolerance"))
            : OptionalDouble.empty(),
        options.number("convergence_threshold", Thresholds.DEFAULT.convergence()),
        host.singlePrecision() ? Rounding.SINGLE : Rounding.NONE);
  }

  private static Optional<Comparison> comparison(
      Options options, SchemeList schemes, Conventions host) {
    double boundary = options.number("compare_at", Comparison.usualBoundary(schemes));
    if (boundary != Math.rint(boundary)) {
      throw Options.refusal("compare_at", "must be the number of a boundary");
    }
    double pascals = host.units().pascals();
    List<Double> pressures =
        options.has("compare_on")
            ? Arrays.stream(options.numbers("compare_on")).mapToObj(p -> p * pascals).toList()
            : Comparison.PAPER_LEVELS;
    return options.flag("compare") || options.has("compare_at") || options.has("compare_on")
        ? Optional.of(new Comparison((int) boundary, pressures))
        : Optional.empty();
  }

  private static Patch patch(Options options, RunSpec spec, HostLayout storage) {
    Tile owned = storage.owned();
    double[] zs = storage.altitude(options.array("zs"));
    Patch patch =
        storage.margin() == 0
            ? Patch.wholeGrid(zs)
            : Patch.withHalo(owned.row(), owned.col(), owned.rows(), owned.cols(), zs);
    if (spec.landFraction()) {
      patch.landFraction(storage.ownedPart(options.array("land_fraction")));
    }
    spec.masks()
        .forEach(name -> patch.region(name, storage.ownedPart(options.array(REGION + name))));
    return patch;
  }

  RunSettings settings() {
    Timeline time = spec.timeline();
    Constants c = spec.constants();
    RunSettings settings =
        new RunSettings(spec.id())
            .grid(spec.grid().latitudes(), spec.grid().longitudes())
            .levels(spec.levels().ak(), spec.levels().bk())
            .time(time.calendar().cfName(), time.format(0), time.stepSeconds())
            .schemes(spec.schemes().toString())
            .constants(c.rd(), c.cp(), c.lv(), c.lf(), c.gravity(), c.radius())
            .fields(spec.fields().toArray(Field[]::new))
            .fluxes(spec.fluxes().toArray(Flux[]::new))
            .convergenceThreshold(spec.thresholds().convergence());
    spec.thresholds().tolerance().ifPresent(settings::tolerance);
    if (replaces) {
      settings.replace();
    }
    if (host.singlePrecision()) {
      settings.singlePrecision();
    }
    if (spec.kineticEnergy()) {
      settings.kineticEnergy();
    }
    if (spec.detail() == Detail.PROFILES) {
      settings.profiles();
    }
    if (spec.comparison().isPresent()) {
      Comparison comparison = spec.comparison().get();
      settings.compareAt(comparison.boundary());
      settings.compareOn(comparison.pressures().stream().mapToDouble(p -> p).toArray());
    }
    return settings;
  }

  /** Gives each array a place in the calls that need it, so that the host copies no others. */
  Plan plan() {
    int boundaries = spec.schemes().boundaries();
    long layer = host.storage().mostValues();
    List<Plan.Place> places = new ArrayList<>();
    for (Field field : spec.fields()) {
      long calls =
          IntStream.range(0, boundaries)
              .filter(boundary -> spec.fieldsAt(boundary).contains(field))
              .mapToLong(boundary -> 1L << boundary)
              .sum();
      int layers = field == Field.PS ? 1 : spec.levels().count();
      places.add(new Plan.Place(field.label(), calls, layer * layers));
    }
    for (Flux flux : spec.fluxes()) {
      places.add(new Plan.Place(flux.label(), 1L << boundaries, layer));
    }
    return new Plan(boundaries + 1, places);
  }
}
