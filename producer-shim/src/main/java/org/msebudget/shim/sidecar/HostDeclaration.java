package org.msebudget.shim.sidecar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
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
import org.msebudget.shim.sidecar.convert.FluxUnits;
import org.msebudget.shim.sidecar.convert.HostLayout;
import org.msebudget.shim.sidecar.convert.Theta;
import org.msebudget.shim.sidecar.wire.HostOptions;
import org.msebudget.shim.sidecar.wire.Plan;
import org.msebudget.shim.sidecar.wire.Protocol;

/** A host's options, checked, and in the terms of the Java API. */
record HostDeclaration(
    RunSettings settings,
    Patch patch,
    RunSpec spec,
    Conventions host,
    FluxUnits fluxUnits,
    HostLayers layers,
    Plan plan) {

  static HostDeclaration of(HostOptions options, MeshReader meshes) {
    RunSettings settings = new RunSettings(options.get(Option.RUN).text());
    Conventions host = new Conventions(options, HostGrid.declareColumns(options, settings, meshes));
    HostLayers layers = HostLayers.declare(options, settings, host);
    settings.time(
        options.get(Option.CALENDAR).text(),
        options.get(Option.START).text(),
        options.get(Option.STEP_SECONDS).number());
    options.settings().applyTo(settings::set);
    if (options.has(Option.COMPARE_ON)) {
      double pascals = host.units().pascals();
      settings.compareOn(
          Arrays.stream(options.get(Option.COMPARE_ON).numbers()).map(p -> p * pascals).toArray());
    }
    declareArrays(options, settings, host);
    if (host.singlePrecision()) {
      settings.singlePrecision();
    }
    if (options.is(Option.REPLACE, "yes")) {
      if (options.protocol() == Protocol.FIRST) {
        // That library would repeat the option to a restarted sidecar, and so delete its own steps.
        throw Option.REPLACE.refusal("needs a newer library; link the model with this sidecar's");
      }
      settings.replace();
    }
    boolean chained = options.is(Option.LAST_BOUNDARY, "next_step");
    Patch patch = patch(options, host.storage(), layers.zs());
    RunSpec spec = settings.spec(patch);
    host.species().requireOwnNames(spec, host.theta().flatMap(Theta::array));
    List<String> schemes = spec.schemes().all().stream().map(Scheme::name).toList();
    Plan plan =
        new Plan(options.protocol(), schemes, places(spec, host), host.storage().blocks(), chained);
    return new HostDeclaration(
        settings, patch, spec, host, new FluxUnits(options.settings(), spec), layers, plan);
  }

  private static void declareArrays(HostOptions options, RunSettings settings, Conventions host) {
    String schemes =
        options.has(Option.SCHEMES) ? options.get(Option.SCHEMES).text() : SchemeList.MODEL_E3;
    settings.fields(host.species().phases().toArray(Field[]::new));
    for (String word : options.words(Option.FIELDS)) {
      Optional<Field> field =
          Arrays.stream(Field.values()).filter(f -> f.label().equals(word)).findAny();
      if (field.isEmpty() && !Theta.ARRAYS.contains(word)) {
        throw Option.FIELDS.refusal(
            "has "
                + Text.quote(word)
                + ", and takes qi, ql, omega, w, wi, p and exner; list the species of ice or liquid in the option"
                + " qi or ql");
      }
      field.ifPresent(settings::fields);
    }
    for (String word : options.words(Option.FLUXES)) {
      Optional<Flux> flux = SchemeFlux.standard(word);
      if (flux.isEmpty() && !SchemeList.parse(schemes).namedFluxes().containsKey(word)) {
        throw Option.FLUXES.refusal(
            "has "
                + Text.quote(word)
                + ", and takes "
                + Text.list(Arrays.stream(Flux.values()).map(Flux::label).toList())
                + "; declare any other in the option schemes, as in SCHEME=heat:NAME");
      }
      flux.ifPresent(settings::fluxes);
    }
  }

  private static Patch patch(HostOptions options, HostLayout storage, double[] zs) {
    Patch patch = storage.patch(zs);
    if (options.has(Option.LAND_FRACTION)) {
      patch.landFraction(storage.ownedPart(options.array(Option.LAND_FRACTION)));
    }
    options.regions().forEach((name, map) -> patch.region(name, storage.ownedPart(map)));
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
      if (spec.fields().contains(field) && field != Field.Z && field != Field.DZ) {
        int layers = Conventions.layers(spec, field);
        host.species().of(field).forEach(name -> places.add(new Plan.Place(name, calls, layers)));
      }
    }
    host.theta()
        .flatMap(Theta::array)
        .ifPresent(
            name ->
                places.add(new Plan.Place(name, (1L << boundaries) - 1, spec.levels().count())));
    spec.fluxNames().forEach(name -> places.add(new Plan.Place(name, 1L << boundaries, 1)));
    return places;
  }

  Converter converter(Run run, Consumer<String> warnings) {
    Tendencies builder =
        host.tendencies().map(form -> new Tendencies(run, settings, patch, form)).orElse(null);
    return new Converter(spec, host, fluxUnits, layers.heights(), run, builder, warnings);
  }
}
