package org.msebudget.shim.sidecar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.EnergyOption;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.SchemeList;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Tendencies;
import org.msebudget.shim.sidecar.convert.Conventions;
import org.msebudget.shim.sidecar.convert.Converter;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.wire.Options;
import org.msebudget.shim.sidecar.wire.Plan;
import org.msebudget.shim.sidecar.wire.Protocol;

/** A host's options, checked, and in the terms of the Java API. */
record HostDeclaration(
    RunSettings settings, Patch patch, RunSpec spec, Conventions host, Plan plan) {
  private static final String REGION = "region:";

  static HostDeclaration of(Options options, MeshReader meshes) {
    RunSettings settings = new RunSettings(options.text("run"));
    Conventions host = new Conventions(options, HostGrid.declareColumns(options, settings, meshes));
    HostGrid.declareLayers(options, settings, host);
    settings.time(options.text("calendar"), options.text("start"), options.number("step_seconds"));
    declareArrays(options, settings, host);
    declareLaws(options, settings, host);
    declareOutputs(options, settings, host);
    if (options.flag("replace")) {
      if (options.protocol() == Protocol.FIRST) {
        // That library would repeat the option to a restarted sidecar, and so delete its own steps.
        throw Options.refusal(
            "replace", "needs a newer library; link the model with this sidecar's");
      }
      settings.replace();
    }
    boolean chained = options.choice("last_boundary", "given", "next_step").equals("next_step");
    Patch patch = patch(options, host.storage());
    // A misspelt option comes first, since it may be the cause of a contradiction.
    options.requireAllKnown();
    RunSpec spec = settings.spec(patch);
    host.species().requireOwnNames(spec);
    List<String> schemes = spec.schemes().all().stream().map(Scheme::name).toList();
    Plan plan =
        new Plan(options.protocol(), schemes, places(spec, host), host.storage().blocks(), chained);
    return new HostDeclaration(settings, patch, spec, host, plan);
  }

  private static void declareArrays(Options options, RunSettings settings, Conventions host) {
    String schemes = options.has("schemes") ? options.text("schemes") : SchemeList.MODEL_E3;
    settings.schemes(schemes).fields(host.species().phases().toArray(Field[]::new));
    for (String word : options.words("fields")) {
      Optional<Field> field =
          Arrays.stream(Field.values()).filter(f -> f.label().equals(word)).findAny();
      if (field.isEmpty()) {
        throw Options.refusal(
            "fields",
            "has "
                + Text.quote(word)
                + ", and takes qi, ql and omega; list the species of ice or liquid in the option"
                + " qi or ql");
      }
      settings.fields(field.get());
    }
    for (String word : options.words("fluxes")) {
      Optional<Flux> flux = SchemeFlux.standard(word);
      if (flux.isEmpty() && !SchemeList.parse(schemes).namedFluxes().containsKey(word)) {
        throw Options.refusal(
            "fluxes",
            "has "
                + Text.quote(word)
                + ", and takes "
                + Text.list(Arrays.stream(Flux.values()).map(Flux::label).toList())
                + "; declare any other in the option schemes, as in SCHEME=heat:NAME");
      }
      flux.ifPresent(settings::fluxes);
    }
  }

  private static void declareLaws(Options options, RunSettings settings, Conventions host) {
    Constants usual = Constants.PAPER;
    settings.constants(
        options.number("rd", usual.rd()),
        options.number("cp", usual.cp()),
        options.number("lv", usual.lv()),
        options.number("lf", usual.lf()),
        options.number("gravity", usual.gravity()),
        options.number("radius", usual.radius()));
    for (EnergyOption option : EnergyOption.values()) {
      if (options.has(option.label())) {
        settings.energy(option.label(), options.textOrNumber(option.label()));
      }
    }
    if (options.has("convergence_threshold")) {
      settings.convergenceThreshold(options.number("convergence_threshold"));
    }
    if (options.has("tolerance")) {
      settings.tolerance(options.textOrNumber("tolerance"));
    }
    if (host.singlePrecision()) {
      settings.singlePrecision();
    }
  }

  private static void declareOutputs(Options options, RunSettings settings, Conventions host) {
    if (options.choice("gradients", "yes", "no").equals("no")) {
      settings.withoutGradients();
    }
    if (options.flag("profiles")) {
      settings.profiles();
    }
    if (options.flag("kinetic_energy")) {
      settings.kineticEnergy();
    }
    if (options.has("composite")) {
      settings.composite(options.text("composite"));
    }
    if (options.flag("compare")) {
      settings.compare();
    }
    if (options.has("compare_at")) {
      settings.compareAt(options.integer("compare_at", 0, Limits.SCHEMES));
    }
    if (options.has("compare_on")) {
      double pascals = host.units().pascals();
      settings.compareOn(
          Arrays.stream(options.numbers("compare_on")).map(p -> p * pascals).toArray());
    }
  }

  private static Patch patch(Options options, HostLayout storage) {
    Patch patch = storage.patch(options.array("zs"));
    if (options.has("land_fraction")) {
      patch.landFraction(storage.ownedPart(options.array("land_fraction")));
    }
    for (String name : options.names(REGION)) {
      patch.region(name.substring(REGION.length()), storage.ownedPart(options.array(name)));
    }
    return patch;
  }

  /** Gives each array a place in the calls that read it, so that the host copies no others. */
  private static List<Plan.Place> places(RunSpec spec, Conventions host) {
    int boundaries = spec.schemes().boundaries();
    List<Plan.Place> places = new ArrayList<>();
    for (Field field : Field.values()) {
      long calls =
          IntStream.range(0, boundaries)
              .filter(at -> host.reach(spec, at).anyMatch(b -> spec.fieldsAt(b).contains(field)))
              .mapToLong(boundary -> 1L << boundary)
              .sum();
      // Winds that no boundary reads may still be passed.
      if (spec.fields().contains(field) || field == Field.U || field == Field.V) {
        int layers = field == Field.PS ? 1 : spec.levels().count();
        host.species().of(field).forEach(name -> places.add(new Plan.Place(name, calls, layers)));
      }
    }
    spec.fluxNames().forEach(name -> places.add(new Plan.Place(name, 1L << boundaries, 1)));
    return places;
  }

  Converter converter(Run run, Consumer<String> warnings) {
    Tendencies builder =
        host.tendencies().map(form -> new Tendencies(run, settings, patch, form)).orElse(null);
    return new Converter(spec, host, run, builder, warnings);
  }
}
