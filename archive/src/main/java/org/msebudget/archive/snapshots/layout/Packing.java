package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.netcdf.Attributes;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.StoredType;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.archive.snapshots.vocabulary.Setting;
import org.msebudget.core.Text;

/** How a variable's stored numbers stand for its values, and how much is lost in storing them. */
final class Packing {
  private final Variable variable;
  private final StoredType type;
  private final double scale;
  private final double offset;
  private final boolean packed;
  private final double[] fills;

  Packing(Dataset file, Variable variable) {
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
  }

  private Optional<Double> number(Dataset file, String attribute) {
    String origin = file.name() + ", attribute " + variable.name() + ":" + attribute;
    return variable.attributes().text(attribute).map(text -> new Setting(origin, text).number());
  }

  /** All values of a coordinate, none of which may be missing. */
  static double[] readAll(Dataset file, Variable variable, int most) {
    Packing packing = new Packing(file, variable);
    double[] values = file.readAll(variable, most);
    for (int n = 0; n < values.length; n++) {
      double stored = values[n];
      values[n] = packing.value(stored);
      if (!Double.isFinite(values[n])) {
        throw file.bad(variable.name() + " is " + packing.flaw(stored) + " at index " + n);
      }
    }
    return values;
  }

  /** The value in the variable's own units, or NaN where it is missing. */
  double value(double stored) {
    double number = type == variable.storage() ? stored : type.unsign(stored);
    for (double fill : fills) {
      if (number == fill) {
        return Double.NaN;
      }
    }
    return offset == 0 ? number * scale : number * scale + offset;
  }

  /** What is wrong with a stored number that has no finite value. */
  String flaw(double stored) {
    return Double.isNaN(stored)
        ? "NaN"
        : Double.isNaN(value(stored))
            ? "missing (the fill value " + Text.number(stored) + ")"
            : "infinite";
  }

  /**
   * Whether this is what a packed variable with no fill value of its own has before it is written.
   */
  boolean mayBeUnwritten(double stored) {
    return packed && scale != 0 && stored == variable.unwritten();
  }

  /** The largest error of a value of this size, both in the variable's own units. */
  double error(double size) {
    if (type.isInteger()) {
      return Math.abs(scale) / 2;
    }
    double stored = scale == 0 ? 0 : Math.abs((size - offset) / scale);
    double error = type == StoredType.FLOAT ? Math.ulp((float) stored) / 2 : 0;
    // Lossy compression by netCDF-C and netcdf4-python keeps the type and drops digits.
    Attributes said = variable.attributes();
    for (String name : said.names()) {
      for (double kept : said.numbers(name)) {
        if (name.matches("_quantize.*significantbits")) {
          error = Math.max(error, Math.scalb(1.0, Math.getExponent(stored) - (int) kept - 1));
        } else if (name.matches("_quantize.*significantdigits")) {
          error = Math.max(error, Math.pow(10, Math.floor(Math.log10(stored)) + 1 - kept) / 2);
        } else if (name.equals("least_significant_digit")) {
          error = Math.max(error, Math.pow(10, -kept) / 2);
        }
      }
    }
    return Math.min(error, stored) * Math.abs(scale);
  }

  /** Such as {@code 32-bit} or {@code packed in 16 bits}. */
  String describe() {
    int bits = 8 * type.bytes();
    return packed
        ? "packed in " + bits + " bits"
        : bits + (type.isInteger() ? "-bit integers" : "-bit");
  }
}
