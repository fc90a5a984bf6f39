package org.msebudget.schemas;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.RunDescription;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.grid.GeometryDigest;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.option.NamedOptions;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunDraft;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;

/** A run's settings as a record, and back. */
public final class Descriptions {
  private Descriptions() {}

  public static RunDescription describe(RunSpec spec) {
    Constants c = spec.constants();
    Thresholds limits = spec.thresholds();
    Rounding r = limits.rounding();
    RunDescription d = new RunDescription();
    d.setId(spec.id());
    setGrid(d, spec.grid());
    d.setAk(boxed(spec.levels().ak()));
    d.setBk(boxed(spec.levels().bk()));
    d.setLayers(spec.levels() instanceof HybridLevels ? null : spec.levels().count());
    d.setGradients(spec.gradients() ? null : false);
    d.setRd(c.rd());
    d.setCp(c.cp());
    d.setLv(c.lv());
    d.setLf(c.lf());
    d.setGravity(c.gravity());
    d.setRadius(c.radius());
    d.setSchemes(spec.schemes().toString());
    d.setCalendar(spec.timeline().calendar().cfName());
    d.setStart(spec.timeline().format(0));
    d.setStepSeconds(spec.timeline().stepSeconds());
    d.setFields(spec.fields().stream().map(Field::label).toList());
    d.setFluxes(spec.fluxes().stream().map(Flux::label).toList());
    limits.tolerance().ifPresent(d::setTolerance);
    d.setTolerances(limits.named().isEmpty() ? null : limits.named());
    d.setConvergenceThreshold(limits.convergence());
    d.setEnergyNumbers(byLabel(spec.options().numbers()));
    Map<Option, String> words = DescribedShapes.words(spec);
    words.putAll(spec.options().words());
    d.setEnergyWords(byLabel(words));
    d.setRounding(List.of(r.temperature(), r.humidity(), r.surfacePressure(), r.flux()));
    d.setProfiles(spec.detail() == Detail.PROFILES);
    d.setKineticEnergy(spec.kineticEnergy());
    spec.comparison().map(Comparison::boundary).ifPresent(d::setCompareBoundary);
    d.setComparePressures(spec.comparison().map(Comparison::pressures).orElse(List.of()));
    d.setLandFraction(spec.landFraction());
    d.setMasks(spec.masks());
    setComposites(d, spec.composites());
    return d;
  }

  private static void setComposites(RunDescription d, List<Composite> composites) {
    Map<String, List<Double>> byTerm = new TreeMap<>();
    composites.forEach(c -> byTerm.put(c.term(), List.of(c.from(), c.to(), (double) c.bins())));
    d.setComposites(byTerm.isEmpty() ? null : byTerm);
  }

  private static List<Composite> composites(RunDescription d) {
    List<Composite> composites = new ArrayList<>();
    if (d.getComposites() != null) {
      d.getComposites()
          .forEach(
              (term, n) -> {
                Limits.check("the count of a composite's numbers", n.size(), 3, 3);
                composites.add(new Composite(term, n.get(0), n.get(1), n.get(2).intValue()));
              });
    }
    return composites;
  }

  private static void setGrid(RunDescription d, Grid grid) {
    d.setLat(grid.domain() instanceof Mesh ? List.of() : boxed(grid.rectilinear().ys()));
    d.setLon(grid.domain() instanceof Mesh ? List.of() : boxed(grid.rectilinear().xs()));
    if (grid.domain() instanceof Mesh) {
      d.setMeshColumns(grid.cols());
      d.setMeshCorners(grid.corners());
      d.setMeshGlobal(grid.global());
    }
    grid.digest().map(GeometryDigest::hash).ifPresent(d::setGeometry);
    grid.digest().map(GeometryDigest::steradians).ifPresent(d::setArea);
  }

  private static Grid grid(RunDescription d) {
    if (d.getGeometry() == null || d.getArea() == null) {
      return new Grid(unboxed(d.getLat()), unboxed(d.getLon()));
    }
    GeometryDigest digest = new GeometryDigest(d.getGeometry(), d.getArea());
    return d.getMeshColumns() == null || d.getMeshCorners() == null
        ? new Grid(unboxed(d.getLat()), unboxed(d.getLon())).withAreas(digest)
        : Grid.mesh(
            d.getMeshColumns(), d.getMeshCorners(), Boolean.TRUE.equals(d.getMeshGlobal()), digest);
  }

  private static Levels levels(RunDescription d) {
    return d.getLayers() == null || d.getAk().size() != 1
        ? new HybridLevels(unboxed(d.getAk()), unboxed(d.getBk()))
        : Levels.ofThickness(d.getLayers(), d.getAk().get(0));
  }

  private static <T> @Nullable Map<String, T> byLabel(Map<Option, T> options) {
    Map<String, T> labelled = new TreeMap<>();
    options.forEach((option, value) -> labelled.put(option.label(), value));
    return labelled.isEmpty() ? null : labelled;
  }

  /** The two maps hold every option that has no field of its own, and not only the energy's. */
  private static NamedOptions options(RunDescription d, Map<Option, String> words) {
    RunDraft draft = new RunDraft(d.getId());
    byOption(d.getEnergyNumbers()).forEach((option, value) -> draft.set(option, value.toString()));
    words.forEach(draft::set);
    return draft.options();
  }

  private static <T> Map<Option, T> byOption(@Nullable Map<String, T> labelled) {
    Map<Option, T> options = new EnumMap<>(Option.class);
    if (labelled != null) {
      labelled.forEach((label, value) -> options.put(Option.named(label), value));
    }
    return options;
  }

  /** The settings, checked as if a user had given them. */
  public static RunSpec spec(RunDescription d) {
    ModelCalendar calendar = ModelCalendar.named(d.getCalendar());
    double[] r = unboxed(d.getRounding());
    Limits.check("the number of rounding errors", r.length, 4, 4);
    Map<Option, String> words = byOption(d.getEnergyWords());
    Grid grid =
        DescribedShapes.takePlane(unboxed(d.getLon()), unboxed(d.getLat()), words)
            .orElseGet(() -> grid(d));
    Levels levels =
        DescribedShapes.takeLevels(Objects.requireNonNullElse(d.getLayers(), 0), words)
            .orElseGet(() -> levels(d));
    RunSpec spec =
        new RunSpec(
            d.getId(),
            grid,
            levels,
            new Constants(
                d.getRd(), d.getCp(), d.getLv(), d.getLf(), d.getGravity(), d.getRadius()),
            options(d, words),
            SchemeList.parse(d.getSchemes()),
            new Timeline(calendar, calendar.parse(d.getStart()), d.getStepSeconds()),
            labelled(d.getFields(), Field.values(), Field::label),
            labelled(d.getFluxes(), Flux.values(), Flux::label),
            new Thresholds(
                d.getTolerance() == null
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(d.getTolerance()),
                Objects.requireNonNullElse(d.getTolerances(), Map.of()),
                d.getConvergenceThreshold(),
                new Rounding(r[0], r[1], r[2], r[3])),
            d.getProfiles() ? Detail.PROFILES : Detail.COLUMNS,
            d.getKineticEnergy(),
            Optional.ofNullable(d.getCompareBoundary())
                .map(boundary -> new Comparison(boundary, d.getComparePressures())),
            d.getLandFraction(),
            d.getMasks(),
            d.getGradients() == null || d.getGradients(),
            composites(d));
    return CompositeSums.checked(spec);
  }

  /**
   * A hash of the settings. One that is null adds nothing, so a setting added in a later release,
   * with null as its default, leaves the fingerprints of earlier runs as they are.
   */
  public static long fingerprint(RunDescription d) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (Schema.Field field : d.getSchema().getFields()) {
        Object value = d.get(field.pos());
        if (value != null) {
          digest.update(
              (field.name() + "=" + exact(value) + "\n").getBytes(StandardCharsets.UTF_8));
        }
      }
      return ByteBuffer.wrap(digest.digest()).getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The names of the settings in which two descriptions differ. */
  public static List<String> differences(RunDescription a, RunDescription b) {
    return a.getSchema().getFields().stream()
        .filter(field -> !Objects.equals(exact(a.get(field.pos())), exact(b.get(field.pos()))))
        .flatMap(
            field ->
                field.name().startsWith("energy")
                    ? differing(a.get(field.pos()), b.get(field.pos()))
                    : Stream.of(field.name()))
        .toList();
  }

  /** The options in which two of the maps of options differ. */
  private static Stream<String> differing(@Nullable Object a, @Nullable Object b) {
    Map<?, ?> first = a instanceof Map<?, ?> map ? map : Map.of();
    Map<?, ?> second = b instanceof Map<?, ?> map ? map : Map.of();
    return Stream.of(first, second)
        .flatMap(map -> map.keySet().stream())
        .filter(key -> !Objects.equals(first.get(key), second.get(key)))
        .map(Object::toString)
        .distinct()
        .sorted();
  }

  /** Hexadecimal, since the decimal text of a double differs between Java versions. */
  private static String exact(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(e -> e.getKey() + ":" + exact(e.getValue()))
          .sorted()
          .collect(Collectors.joining(","));
    }
    if (value instanceof Collection<?> values) {
      return values.stream().map(Descriptions::exact).collect(Collectors.joining(","));
    }
    return value instanceof Double number
        ? Double.toHexString(number + 0.0)
        : String.valueOf(value);
  }

  private static <T> Set<T> labelled(List<String> labels, T[] all, Function<T, String> label) {
    return labels.stream()
        .map(
            name ->
                Arrays.stream(all)
                    .filter(candidate -> label.apply(candidate).equals(name))
                    .findAny()
                    .orElseThrow(() -> new BadInputException("unknown field " + Text.quote(name))))
        .collect(Collectors.toSet());
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
