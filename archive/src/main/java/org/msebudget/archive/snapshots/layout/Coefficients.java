package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.units.ParsedUnits;

/**
 * Finds ak and bk among some files' variables: as the user says, else by formula_terms, else by
 * name.
 */
final class Coefficients {
  private static final int MOST_VALUES = 1 << 20;
  private static final Pattern TERM = Pattern.compile("\\b(a|ap|b|sigma|p0|ptop) *: *(\\S+)");
  private static final List<Map<String, String>> USUAL =
      List.of(
          Map.of("a", "ak", "b", "bk"),
          Map.of("a", "hyai", "b", "hybi"),
          Map.of("a", "pk", "b", "bk"),
          Map.of("a", "ap_bnds", "b", "b_bnds"),
          Map.of("a", "a_bnds", "b", "b_bnds"));

  private record Term(Dataset file, Variable variable) {
    BadInputException bad(String problem) {
      return file.bad(variable.name() + " " + problem);
    }
  }

  private final List<Dataset> files;
  private final Settings settings;

  Coefficients(List<Dataset> files, Settings settings) {
    this.files = files;
    this.settings = settings;
  }

  Optional<Interfaces> find() {
    List<Map<String, String>> present =
        formulas().stream()
            .filter(names -> names.values().stream().allMatch(name -> term(name).isPresent()))
            .toList();
    // Files give the midpoints' formula too, and only the interfaces reach the ground.
    return present.stream()
        .filter(
            names ->
                Arrays.stream(values(term(names, "b").orElseThrow()))
                    .anyMatch(b -> Math.abs(b - 1) < 1e-5))
        .findFirst()
        .or(() -> present.stream().findFirst())
        .map(this::read)
        .or(() -> said("var.ak").isPresent() ? Optional.empty() : inAttributes());
  }

  /** The UFS lists them as global attributes. */
  private Optional<Interfaces> inAttributes() {
    for (Dataset file : files) {
      double[] ak = file.attributes().numbers("ak").stream().mapToDouble(a -> a).toArray();
      double[] bk = file.attributes().numbers("bk").stream().mapToDouble(b -> b).toArray();
      if (ak.length > 0 && bk.length > 0) {
        String origin = "the global attributes ak and bk";
        return Optional.of(
            new Setting(file.name() + ", " + origin, "")
                .as(text -> Interfaces.of(ak, bk, origin, settings)));
      }
    }
    return Optional.empty();
  }

  /** The pressure at the top of layers that are given by their thickness, Pa. */
  Optional<Double> lid() {
    Optional<Setting> chosen = settings.get("var.ptop");
    if (chosen.isPresent() && term(chosen.get().text()).isEmpty()) {
      throw chosen.get().bad("there is no variable " + Text.quote(chosen.get().text()));
    }
    return term(said("var.ptop").orElse("ptop"))
        .or(() -> term("p_top"))
        .map(top -> pressure(top, said("units.ptop")));
  }

  /** The variables' names for the terms a, b, p0 and ptop. A sigma coordinate has no a. */
  private List<Map<String, String>> formulas() {
    if (said("var.ak").isPresent() || said("var.bk").isPresent()) {
      return List.of(Map.of("a", said("var.ak").orElse("ak"), "b", said("var.bk").orElse("bk")));
    }
    List<Map<String, String>> formulas = new ArrayList<>();
    for (Variable variable : files.stream().flatMap(file -> file.variables().stream()).toList()) {
      Map<String, String> names = new HashMap<>();
      Matcher term = TERM.matcher(variable.attributes().text("formula_terms").orElse(""));
      boolean sigma = false;
      while (term.find()) {
        sigma |= term.group(1).equals("sigma");
        names.put(term.group(1).replace("sigma", "b").replace("ap", "a"), term.group(2));
      }
      if (sigma || (names.containsKey("a") && names.containsKey("b"))) {
        formulas.add(names);
      }
    }
    formulas.addAll(USUAL);
    return formulas;
  }

  private Optional<String> said(String key) {
    return settings.get(key).map(Setting::text);
  }

  private Optional<Term> term(Map<String, String> names, String term) {
    return Optional.ofNullable(names.get(term)).flatMap(this::term);
  }

  private Optional<Term> term(String name) {
    return files.stream()
        .flatMap(file -> file.variable(name).map(found -> new Term(file, found)).stream())
        .findFirst();
  }

  private Interfaces read(Map<String, String> names) {
    Term b = term(names, "b").orElseThrow();
    Optional<Term> a = term(names, "a");
    double[] bk = values(b);
    double top = term(names, "ptop").map(ptop -> pressure(ptop, Optional.empty())).orElse(0.0);
    double[] ak =
        a.map(
                found ->
                    inPascals(
                        found,
                        said("var.p0").orElse(names.getOrDefault("p0", "P0")),
                        names.containsKey("p0")))
            .orElse(Arrays.stream(bk).map(sigma -> top * (1 - sigma)).toArray());
    String origin = a.map(found -> found.variable.name() + " and ").orElse("") + b.variable.name();
    try {
      return Interfaces.of(ak, bk, origin, settings);
    } catch (BadInputException e) {
      throw b.file.bad(origin + ": " + e.getMessage());
    }
  }

  /** CAM's hyai is a share of P0, and ECMWF's, under the same name, is in Pa. */
  private double[] inPascals(Term a, String referenceName, boolean hasP0) {
    double[] values = values(a);
    Optional<String> units = said("units.ak").or(() -> a.variable.attributes().text("units"));
    Optional<Term> reference = term(referenceName);
    boolean small = reference.isPresent() && Arrays.stream(values).allMatch(value -> value <= 1);
    // CDO writes the units Pa on the a of a formula with p0, and leaves its values as shares.
    boolean byValues = units.isEmpty() || (small && hasP0 && said("units.ak").isEmpty());
    boolean share =
        byValues
            ? small
            : ParsedUnits.parse(units.get()).filter(ParsedUnits.ONE::equals).isPresent();
    if (share && reference.isEmpty() && Arrays.stream(values).anyMatch(value -> value != 0)) {
      throw a.bad(
          "is a share of a reference pressure, and there is no P0; name it with --var p0=NAME, or give its value as in --units 'ak=100000 Pa'");
    }
    double unit =
        share ? reference.map(p0 -> pressure(p0, said("units.p0"))).orElse(0.0) : pascals(a, units);
    return Arrays.stream(values).map(value -> value * unit).toArray();
  }

  private static double pressure(Term term, Optional<String> units) {
    double[] values = Packing.readAll(term.file, term.variable, MOST_VALUES);
    if (Arrays.stream(values).distinct().count() != 1) {
      throw term.bad("must have one value");
    }
    return values[0] * pascals(term, units.or(() -> term.variable.attributes().text("units")));
  }

  private static double pascals(Term term, Optional<String> units) {
    return ParsedUnits.parse(units.orElse("Pa"))
        .filter(ParsedUnits.of("Pa")::isLike)
        .orElseThrow(
            () ->
                term.bad(
                    "has the units "
                        + Text.quote(units.orElse(""))
                        + ", which are not a pressure; --units sets those of ak, p0 and ptop"))
        .scale();
  }

  /** Values on the interfaces, from a list or from layers' bounds, which joining files repeats. */
  private static double[] values(Term term) {
    Variable variable = term.variable;
    List<Dimension> own = variable.dimensions();
    List<Dimension> last = own.subList(Math.max(0, own.size() - 2), own.size());
    if (last.size() == 2 && last.get(1).length() == 2 && last.get(0).length() > 1) {
      return joined(Packing.readOn(term.file, variable, last, MOST_VALUES))
          .orElseThrow(() -> apart(term));
    }
    double[] all = Packing.readAll(term.file, variable, MOST_VALUES);
    int run = own.isEmpty() ? 1 : (int) own.get(own.size() - 1).length();
    if (last.size() == 2
        && last.get(0).length() == 2
        && (last.get(0).name().matches("(?i).*b(ou)?nds?")
            || !Arrays.equals(all, 0, run, all, run, 2 * run))) {
      // CNRM's bounds have their dimensions the other way round, with or without their values.
      return joined(
              Packing.readOn(term.file, variable, List.of(last.get(1), last.get(0)), MOST_VALUES))
          .or(() -> joined(Packing.readOn(term.file, variable, last, MOST_VALUES)))
          .orElseThrow(() -> apart(term));
    }
    return Packing.readOn(
        term.file, variable, last.subList(Math.max(0, last.size() - 1), last.size()), MOST_VALUES);
  }

  private static BadInputException apart(Term term) {
    return term.bad("has bounds that do not meet from one layer to the next");
  }

  /** The interfaces, if these pairs of bounds meet. */
  private static Optional<double[]> joined(double[] pairs) {
    int layers = pairs.length / 2;
    // Reversing the layers leaves each pair of bounds in its old order.
    return IntStream.of(0, 1)
        .filter(
            side ->
                IntStream.range(1, layers)
                    .allMatch(k -> pairs[2 * k + side] == pairs[2 * k - 1 - side]))
        .mapToObj(
            side ->
                IntStream.rangeClosed(0, layers)
                    .mapToDouble(k -> pairs[k == 0 ? side : 2 * k - 1 - side])
                    .toArray())
        .findFirst();
  }
}
