package org.msebudget.archive.netcdf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.Text;

/** How a variable's stored numbers stand for its values, and how much is lost in storing them. */
public final class Packing {
  private final Variable variable;
  private final StoredType type;
  private final double scale;
  private final double offset;
  private final boolean packed;
  private final double[] fills;

  /** The attributes that make a value outside them missing, in the variable's own units. */
  private final double leastValid;

  private final double mostValid;

  public Packing(Dataset file, Variable variable) {
    this.variable = variable;
    StoredType stored = variable.storage();
    if (!stored.isNumber()) {
      throw file.bad("the variable " + Text.quote(variable.name()) + " does not hold numbers");
    }
    Attributes said = variable.attributes();
    boolean unsigned = stored.isInteger() && said.word("_Unsigned").equals("true");
    type = unsigned ? StoredType.integer(stored.bytes(), false) : stored;
    scale = number(file, "scale_factor").orElse(1.0);
    offset = number(file, "add_offset").orElse(0.0);
    packed = stored.isInteger() && (scale != 1 || offset != 0);
    List<Double> marks = new ArrayList<>(said.numbers("_FillValue"));
    // Packers use the whole range of the type, so there its default fill is a value like any other.
    if (marks.isEmpty() && !packed) {
      marks.add(stored.defaultFill());
    }
    marks.addAll(said.numbers("missing_value"));
    fills =
        marks.stream()
            .mapToDouble(mark -> stored == StoredType.FLOAT ? mark.floatValue() : type.unsign(mark))
            .toArray();
    double[] range = validRange(said);
    leastValid = range[0];
    mostValid = range[1];
  }

  /** CF gives a packed variable's range in stored integers, and NCEP and NCO give it unpacked. */
  private double[] validRange(Attributes said) {
    double[] range = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
    for (int end = 0; end < 2; end++) {
      boolean pair = said.numbers("valid_range").size() == 2;
      String name = pair ? "valid_range" : end == 0 ? "valid_min" : "valid_max";
      if (!said.numbers(name).isEmpty()) {
        double limit = said.numbers(name).get(pair ? end : 0);
        if (type.isInteger() && said.holdsIntegers(name)) {
          range[scale < 0 ? 1 - end : end] = unpacked(type.unsign(limit));
        } else {
          // A value on the limit may have been rounded past it.
          range[end] =
              limit + (end == 0 ? -1 : 1) * Math.max(error(limit), Math.ulp((float) limit));
        }
      }
    }
    return range;
  }

  private Optional<Double> number(Dataset file, String attribute) {
    return variable
        .attributes()
        .text(attribute)
        .map(
            text ->
                Text.decimal(text)
                    .orElseThrow(
                        () ->
                            file.bad(
                                "the attribute "
                                    + variable.name()
                                    + ":"
                                    + attribute
                                    + " is "
                                    + Text.quote(text)
                                    + ", which is not a number")));
  }

  /** All values of a coordinate, none of which may be missing. */
  public static double[] readAll(Dataset file, Variable variable, int most) {
    Packing packing = new Packing(file, variable);
    double[] values = file.readAll(variable, most);
    for (int n = 0; n < values.length; n++) {
      double stored = values[n];
      // Tools that shift a coordinate leave its valid_range as it was.
      values[n] = packing.unlessFill(stored);
      if (!Double.isFinite(values[n])) {
        throw file.bad(variable.name() + " is " + packing.flaw(stored) + " at index " + n);
      }
    }
    return values;
  }

  /**
   * The values on these of a coordinate's dimensions, the last fastest. Joining files repeats a
   * coordinate along others, and those copies must agree.
   */
  public static double[] readOn(Dataset file, Variable variable, List<Dimension> kept, int most) {
    return on(file, variable, kept, readAll(file, variable, most));
  }

  /** The same for a table, which has NaN where a value is missing. */
  public static double[] readWithGaps(
      Dataset file, Variable variable, List<Dimension> kept, int most) {
    Packing packing = new Packing(file, variable);
    return on(
        file,
        variable,
        kept,
        Arrays.stream(file.readAll(variable, most)).map(packing::unlessFill).toArray());
  }

  private static double[] on(Dataset file, Variable variable, List<Dimension> kept, double[] all) {
    if (kept.equals(variable.dimensions())) {
      return all;
    }
    double[] values =
        new double[kept.stream().mapToInt(d -> (int) d.length()).reduce(1, (a, b) -> a * b)];
    int[] strides = new int[variable.rank()];
    for (int d = kept.size() - 1, stride = 1; d >= 0; stride *= (int) kept.get(d).length(), d--) {
      strides[variable.dimensions().indexOf(kept.get(d))] = stride;
    }
    Arrays.fill(values, Double.NaN);
    for (int n = 0; n < all.length; n++) {
      int at = 0;
      for (int d = strides.length - 1, rest = n; d >= 0; d--) {
        int length = (int) variable.dimensions().get(d).length();
        at += rest % length * strides[d];
        rest /= length;
      }
      if (!Double.isNaN(values[at]) && values[at] != all[n]) {
        throw file.bad(
            variable.name()
                + variable.shape()
                + " must vary only along "
                + String.join(" and ", kept.stream().map(Dimension::name).toList()));
      }
      values[at] = all[n];
    }
    return values;
  }

  /** The value in the variable's own units, or NaN where it is missing. */
  public double value(double stored) {
    double value = unlessFill(stored);
    return value < leastValid || value > mostValid ? Double.NaN : value;
  }

  private double unlessFill(double stored) {
    double number = type == variable.storage() ? stored : type.unsign(stored);
    for (double fill : fills) {
      if (number == fill) {
        return Double.NaN;
      }
    }
    return unpacked(number);
  }

  private double unpacked(double number) {
    return offset == 0 ? number * scale : number * scale + offset;
  }

  /** What is wrong with a stored number that has no finite value. */
  public String flaw(double stored) {
    if (Double.isNaN(stored) || Double.isInfinite(unlessFill(stored))) {
      return Double.isNaN(stored) ? "NaN" : "infinite";
    }
    return Double.isNaN(unlessFill(stored))
        ? "missing (the fill value " + Text.number(stored) + ")"
        : "missing ("
            + Text.number(unlessFill(stored))
            + " is outside its valid_range, valid_min or valid_max; if it is a true value, remove"
            + " that attribute with ncatted)";
  }

  /**
   * Whether this is what a packed variable with no fill value of its own has before it is written.
   */
  public boolean mayBeUnwritten(double stored) {
    return packed && scale != 0 && stored == variable.unwritten();
  }

  /** The largest error of a value of this size, both in the variable's own units. */
  public double error(double size) {
    if (type.isInteger()) {
      return Math.abs(scale) / 2;
    }
    double stored = scale == 0 ? 0 : Math.abs((size - offset) / scale);
    double error = type == StoredType.FLOAT ? Math.ulp((float) stored) / 2 : 0;
    // Lossy compression by netCDF-C, NCO and netcdf4-python keeps the type and drops digits.
    Attributes said = variable.attributes();
    for (String name : said.names()) {
      for (double kept : said.numbers(name)) {
        if (name.matches(
            "_?quantize.*significantbits|number_of_significant_bits|quantization_nsb")) {
          error = Math.max(error, Math.scalb(1.0, Math.getExponent(stored) - (int) kept - 1));
        } else if (name.matches(
            "_?quantize.*significantdigits|number_of_significant_digits|quantization_nsd")) {
          error = Math.max(error, Math.pow(10, Math.floor(Math.log10(stored)) + 1 - kept) / 2);
        } else if (name.equals("least_significant_digit")) {
          error = Math.max(error, Math.pow(10, -kept) / 2);
        }
      }
    }
    return Math.min(error, stored) * Math.abs(scale);
  }

  /** Such as {@code 32-bit} or {@code packed in 16 bits}. */
  public String describe() {
    int bits = 8 * type.bytes();
    return packed
        ? "packed in " + bits + " bits"
        : bits + (type.isInteger() ? "-bit integers" : "-bit");
  }
}
