package org.msebudget.archive.snapshots.layout;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.run.SchemeList;

/** Tells which boundary a variable, a file or an index along a dimension stands for. */
final class Boundaries {
  /** A variable's name without the mark of its boundary. */
  record Marked(String stem, int boundary) {}

  private final SchemeList schemes;
  private final List<List<String>> marks = new ArrayList<>();
  private final boolean marksGiven;

  Boundaries(SchemeList schemes, Settings settings) {
    this.schemes = schemes;
    Optional<Setting> given = settings.get(Option.BOUNDARIES);
    marksGiven = given.isPresent();
    if (given.isPresent()) {
      List<String> words = given.get().words().stream().map(Boundaries::lower).toList();
      if (words.size() != count() || words.stream().distinct().count() != count()) {
        throw given.get().bad("needs " + count() + " different words: " + expected());
      }
      words.forEach(word -> marks.add(List.of(word)));
    } else {
      marks.add(List.of("0", "b0", "start"));
      for (int b = 1; b < count(); b++) {
        String scheme = lower(schemes.all().get(b - 1).name());
        marks.add(List.of("" + b, "b" + b, "after_" + scheme, scheme));
      }
    }
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  int count() {
    return schemes.boundaries();
  }

  private String expected() {
    return "the start of the step, and one after each of "
        + String.join(", ", schemes.all().stream().map(s -> s.name()).toList());
  }

  /** Such as {@code boundary 2 (after cloud)}. */
  String describe(int boundary) {
    return "boundary "
        + boundary
        + (boundary == 0 ? " (start)" : " (after " + schemes.all().get(boundary - 1).name() + ")");
  }

  /** Every way to read a name such as {@code T_2}, {@code T2} or {@code T_after_cloud}. */
  List<Marked> readings(String name) {
    List<Marked> readings = new ArrayList<>();
    String whole = lower(name);
    for (int b = 0; b < count(); b++) {
      for (String mark : marks.get(b)) {
        for (String end : List.of("_" + mark, mark)) {
          String stem = whole.substring(0, Math.max(0, whole.length() - end.length()));
          boolean joins =
              !end.equals(mark)
                  || (((marksGiven && mark.length() > 1) || mark.matches("\\d+"))
                      && !stem.matches(".*[\\d_]"));
          if (whole.endsWith(end) && !stem.isEmpty() && joins) {
            readings.add(new Marked(stem, b));
          }
        }
      }
    }
    return readings;
  }

  /** The boundary of a variable that has no dimension for them, by an attribute or a coordinate. */
  Optional<Integer> ofWhole(Axes axes, Variable variable) {
    Dataset file = axes.file();
    Optional<String> own = variable.attributes().text("boundary");
    if (own.isPresent()) {
      return Optional.of(named(file, own.get()));
    }
    return ofFileName(file)
        .or(
            () ->
                axes.scalar(DimensionRole.BOUNDARY)
                    .map(v -> named(file, "" + Packing.readAll(file, v, 1)[0])))
        .or(() -> file.attributes().text("boundary").map(text -> named(file, text)));
  }

  private int named(Dataset file, String text) {
    String word = lower(text).replaceFirst("\\.0$", "").replace(' ', '_');
    return IntStream.range(0, count())
        .filter(b -> marks.get(b).contains(word))
        .findFirst()
        .orElseGet(
            () -> {
              if (word.matches("\\d{1,2}") && Integer.parseInt(word) < count()) {
                return Integer.parseInt(word);
              }
              throw file.bad(
                  "has the boundary "
                      + Text.quote(word)
                      + ", but they count from 0 to "
                      + (count() - 1)
                      + ": "
                      + expected()
                      + ". If they are marked otherwise, list the marks with --boundaries");
            });
  }

  /** Only by the user's marks, since a number in a file's name may be anything. */
  private Optional<Integer> ofFileName(Dataset file) {
    Path path = file.path();
    for (int part = path.getNameCount() - 1; marksGiven && part >= 0; part--) {
      String name = lower(path.getName(part).toString());
      List<Integer> found =
          IntStream.range(0, count()).filter(b -> has(name, marks.get(b).get(0))).boxed().toList();
      if (found.size() > 1) {
        throw file.bad(
            "its name has the marks of "
                + describe(found.get(0))
                + " and "
                + describe(found.get(1))
                + "; give longer ones with --boundaries");
      }
      if (found.size() == 1) {
        return Optional.of(found.get(0));
      }
    }
    return Optional.empty();
  }

  /** A mark must not run on into more letters or digits: {@code b1} is not in {@code b12}. */
  private static boolean has(String name, String mark) {
    String before = Character.isDigit(mark.charAt(0)) ? "(?<!\\d)" : "(?<![a-z])";
    String after = Character.isDigit(mark.charAt(mark.length() - 1)) ? "(?!\\d)" : "(?![a-z])";
    return Pattern.compile(before + Pattern.quote(mark) + after).matcher(name).find();
  }

  /** The boundary at each index of a dimension with several. */
  int[] along(Axes axes, Variable variable, Dimension dimension) {
    Dataset file = axes.file();
    Optional<Variable> coordinate =
        axes.coordinate(DimensionRole.BOUNDARY, dimension).filter(v -> v.storage().isNumber());
    if (dimension.length() > count() || (dimension.length() < count() && coordinate.isEmpty())) {
      throw axes.bad(
          variable,
          "has "
              + dimension.length()
              + " boundaries, but the schemes need "
              + count()
              + ": "
              + expected()
              + ". Set schemes with --config");
    }
    if (coordinate.isEmpty()) {
      List<String> labels =
          file.variable(dimension.name()).map(v -> file.readTexts(v, count())).orElse(List.of());
      return labelled(file, labels);
    }
    double[] values = Packing.readAll(file, coordinate.get(), count());
    // Fortran counts from 1.
    int first =
        values.length == count() && !marksGiven && Arrays.stream(values).min().orElse(0) == 1
            ? 1
            : 0;
    int[] boundaries = Arrays.stream(values).mapToInt(v -> named(file, "" + (v - first))).toArray();
    if (Arrays.stream(boundaries).distinct().count() < boundaries.length) {
      throw file.bad(coordinate.get().name() + " has a boundary twice");
    }
    return boundaries;
  }

  /** Labels that are all known give the order; any others are taken to stand in a step's order. */
  private int[] labelled(Dataset file, List<String> labels) {
    List<String> words =
        labels.stream().map(label -> lower(label).replace(' ', '_')).distinct().toList();
    long known =
        words.stream().filter(word -> marks.stream().anyMatch(m -> m.contains(word))).count();
    if (known == count()) {
      return words.stream().mapToInt(word -> named(file, word)).toArray();
    }
    for (int n = 0; n < words.size(); n++) {
      String word = words.get(n);
      if (marks.stream().anyMatch(m -> m.contains(word)) && !marks.get(n).contains(word)) {
        throw file.bad(
            "its boundaries are labelled "
                + Text.quote(String.join(", ", labels))
                + ", but should be "
                + expected()
                + ". List the labels in that order with --boundaries");
      }
    }
    return IntStream.range(0, count()).toArray();
  }
}
