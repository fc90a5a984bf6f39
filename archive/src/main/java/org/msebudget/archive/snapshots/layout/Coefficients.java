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
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.ParsedUnits;
import org.msebudget.archive.snapshots.vocabulary.Setting;
import org.msebudget.archive.snapshots.vocabulary.Settings;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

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
        .map(this::read);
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
        a.map(found -> inPascals(found, said("var.p0").orElse(names.getOrDefault("p0", "P0"))))
            .orElse(Arrays.stream(bk).map(sigma -> top * (1 - sigma)).toArray());
    String origin = a.map(found -> found.variable.name() + " and ").orElse("") + b.variable.name();
    try {
      return Interfaces.of(ak, bk, origin, settings);
    } catch (BadInputException e) {
      throw b.file.bad(origin + ": " + e.getMessage());
    }
  }

  /** CAM's hyai is a share of P0, and ECMWF's, under the same name, is in Pa. */
  private double[] inPascals(Term a, String referenceName) {
    double[] values = values(a);
    Optional<String> units = said("units.ak").or(() -> a.variable.attributes().text("units"));
    Optional<Term> reference = term(referenceName);
    boolean share =
        units.isEmpty()
            ? reference.isPresent() && Arrays.stream(values).allMatch(value -> value <= 1)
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
                        + ", which are not a pressure; --units sets those of ak and p0"))
        .scale();
  }

  /** Values on the interfaces, from a list or from layers' bounds, which joining files repeats. */
  private static double[] values(Term term) {
    Variable variable = term.variable;
    double[] all = Packing.readAll(term.file, variable, MOST_VALUES);
    int rank = variable.rank();
    long last = rank == 0 ? 1 : variable.dimensions().get(rank - 1).length();
    boolean bounds = rank > 1 && last == 2;
    int count =
        (int)
            Math.min(all.length, bounds ? 2 * variable.dimensions().get(rank - 2).length() : last);
    if (IntStream.range(0, all.length).anyMatch(n -> all[n] != all[n % count])) {
      throw term.bad(
          "must vary only from one interface to the next, but is on " + variable.shape());
    }
    if (!bounds || count < 4) {
      return Arrays.copyOf(all, count);
    }
    // Reversing the layers leaves each pair of bounds in its old order.
    for (int side : new int[] {0, 1}) {
      if (IntStream.range(1, count / 2).allMatch(k -> all[2 * k + side] == all[2 * k - 1 - side])) {
        return IntStream.rangeClosed(0, count / 2)
            .mapToDouble(k -> all[k == 0 ? side : 2 * k - 1 - side])
            .toArray();
      }
    }
    throw term.bad("has bounds that do not meet from one layer to the next");
  }
}
