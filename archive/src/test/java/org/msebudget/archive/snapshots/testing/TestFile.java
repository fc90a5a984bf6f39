package org.msebudget.archive.snapshots.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/**
 * A NetCDF-3 file in memory, with the edits that NCO has. netcdf-java writes it, so the reader's
 * own parser is held against another's idea of the format. Every edit returns this object.
 */
public final class TestFile {
  private final Map<String, Integer> lengths = new LinkedHashMap<>();
  private final Map<String, Object> globals = new LinkedHashMap<>();
  private final Map<String, Values> variables = new LinkedHashMap<>();

  private static final class Values {
    final Map<String, Object> attributes = new LinkedHashMap<>();
    List<String> dimensions;
    DataType type = DataType.DOUBLE;
    double[] data;
  }

  public TestFile copy() {
    TestFile copy = new TestFile();
    copy.lengths.putAll(lengths);
    copy.globals.putAll(globals);
    variables.forEach(
        (name, values) -> {
          Values same = new Values();
          same.attributes.putAll(values.attributes);
          same.dimensions = values.dimensions;
          same.type = values.type;
          same.data = values.data.clone();
          copy.variables.put(name, same);
        });
    return copy;
  }

  public TestFile dimension(String name, int length) {
    lengths.put(name, length);
    return this;
  }

  /** Adds or replaces a variable on these blank-separated dimensions, with values by index. */
  public TestFile put(String name, String dimensions, String units, ToDoubleFunction<int[]> value) {
    Values values = new Values();
    values.dimensions = dimensions.isEmpty() ? List.of() : List.of(dimensions.split(" ", -1));
    values.data = indices(shape(values.dimensions)).stream().mapToDouble(value).toArray();
    variables.put(name, values);
    return attribute(name, "units", units);
  }

  private int[] shape(List<String> dimensions) {
    return dimensions.stream().mapToInt(lengths::get).toArray();
  }

  private static List<int[]> indices(int[] shape) {
    List<int[]> all = new ArrayList<>();
    int size = Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    for (int n = 0; n < size; n++) {
      int[] at = new int[shape.length];
      for (int d = shape.length - 1, rest = n; d >= 0; rest /= shape[d], d--) {
        at[d] = rest % shape[d];
      }
      all.add(at);
    }
    return all;
  }

  private static int offset(int[] shape, int[] at) {
    int offset = 0;
    for (int d = 0; d < shape.length; d++) {
      offset = offset * shape[d] + at[d];
    }
    return offset;
  }

  public double get(String name, int... at) {
    return variables.get(name).data[offset(shape(variables.get(name).dimensions), at)];
  }

  /** Sets one value, as in {@code set("T", NaN, time, boundary, level, row, column)}. */
  public TestFile set(String name, double value, int... at) {
    variables.get(name).data[offset(shape(variables.get(name).dimensions), at)] = value;
    return this;
  }

  public TestFile map(String name, DoubleUnaryOperator change) {
    variables.get(name).data = Arrays.stream(variables.get(name).data).map(change).toArray();
    return this;
  }

  /** Multiplies a variable, and gives it the units that it is then in. */
  public TestFile convert(String name, double factor, String units) {
    return map(name, x -> x * factor).attribute(name, "units", units);
  }

  /** Sets a text, a number or a list of numbers, or with null removes the attribute. */
  public TestFile attribute(String name, String attribute, Object value) {
    variables.get(name).attributes.compute(attribute, (key, old) -> value);
    return this;
  }

  public TestFile global(String attribute, Object value) {
    globals.compute(attribute, (key, old) -> value);
    return this;
  }

  public TestFile single(String... names) {
    Arrays.stream(names).forEach(name -> variables.get(name).type = DataType.FLOAT);
    return this;
  }

  /** Packs into 16 bits. */
  public TestFile pack(String name, double scale, double offset) {
    variables.get(name).type = DataType.SHORT;
    return map(name, x -> Math.rint((x - offset) / scale))
        .attribute(name, "scale_factor", scale)
        .attribute(name, "add_offset", offset);
  }

  public TestFile remove(String... names) {
    variables.keySet().removeAll(List.of(names));
    return this;
  }

  public TestFile keep(String... names) {
    variables.keySet().retainAll(List.of(names));
    return this;
  }

  /** Renames variables and dimensions, given as {@code "old=new other=newer"}. */
  public TestFile rename(String pairs) {
    for (String pair : pairs.split(" ", -1)) {
      String[] names = pair.split("=", 2);
      if (variables.containsKey(names[0])) {
        variables.put(names[1], variables.remove(names[0]));
      }
      if (lengths.containsKey(names[0])) {
        lengths.put(names[1], lengths.remove(names[0]));
        variables
            .values()
            .forEach(
                v ->
                    v.dimensions =
                        v.dimensions.stream().map(d -> d.equals(names[0]) ? names[1] : d).toList());
      }
    }
    return this;
  }

  /** Adds the variables of another file with the same dimensions. */
  public TestFile merge(TestFile other) {
    variables.putAll(other.variables);
    return this;
  }

  /** Keeps these indices of a dimension, in this order. */
  public TestFile select(String dimension, int... kept) {
    for (Values values : variables.values()) {
      int d = values.dimensions.indexOf(dimension);
      if (d >= 0) {
        int[] before = shape(values.dimensions);
        int[] after = before.clone();
        after[d] = kept.length;
        List<int[]> sources = indices(after);
        sources.forEach(at -> at[d] = kept[at[d]]);
        values.data = sources.stream().mapToDouble(at -> values.data[offset(before, at)]).toArray();
      }
    }
    return dimension(dimension, kept.length);
  }

  public TestFile reverse(String dimension) {
    int last = lengths.get(dimension) - 1;
    return select(dimension, IntStream.rangeClosed(0, last).map(n -> last - n).toArray());
  }

  /** Keeps one index of a dimension, and drops the dimension. */
  public TestFile slice(String dimension, int index) {
    select(dimension, index).lengths.remove(dimension);
    variables
        .values()
        .forEach(
            v -> v.dimensions = v.dimensions.stream().filter(d -> !d.equals(dimension)).toList());
    return this;
  }

  /** Makes one dimension of two that follow each other in every variable that has both. */
  public TestFile flatten(String outer, String inner, String joined) {
    variables.values().removeIf(v -> v.dimensions.contains(outer) != v.dimensions.contains(inner));
    variables
        .values()
        .forEach(
            v ->
                v.dimensions =
                    v.dimensions.stream()
                        .filter(d -> !d.equals(outer))
                        .map(d -> d.equals(inner) ? joined : d)
                        .toList());
    return dimension(joined, lengths.remove(outer) * lengths.remove(inner));
  }

  /** Puts every variable's dimensions in this order; any that are not named come first. */
  public TestFile order(List<String> order) {
    for (Values values : variables.values()) {
      List<String> old = values.dimensions;
      values.dimensions =
          old.stream().sorted((a, b) -> order.indexOf(a) - order.indexOf(b)).toList();
      int[] before = shape(old);
      values.data =
          indices(shape(values.dimensions)).stream()
              .map(at -> old.stream().mapToInt(d -> at[values.dimensions.indexOf(d)]).toArray())
              .mapToDouble(at -> values.data[offset(before, at)])
              .toArray();
    }
    return this;
  }

  /** Writes the file, with time as its record dimension where that comes first throughout. */
  public Path write(Path path) {
    try {
      NetcdfFileWriter writer =
          NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
      boolean records =
          variables.values().stream().allMatch(v -> v.dimensions.indexOf("time") <= 0);
      lengths.forEach(
          (name, length) -> {
            boolean unlimited = records && name.equals("time");
            writer.addDimension(null, name, unlimited ? 0 : length, true, unlimited, false);
          });
      globals.forEach((name, value) -> writer.addGroupAttribute(null, attributeOf(name, value)));
      Map<Variable, Values> written = new LinkedHashMap<>();
      variables.forEach(
          (name, values) -> {
            Variable variable =
                writer.addVariable(null, name, values.type, String.join(" ", values.dimensions));
            values.attributes.forEach(
                (key, value) -> variable.addAttribute(attributeOf(key, value)));
            written.put(variable, values);
          });
      writer.create();
      for (Map.Entry<Variable, Values> entry : written.entrySet()) {
        Values values = entry.getValue();
        Array array = Array.factory(values.type, shape(values.dimensions));
        IntStream.range(0, values.data.length).forEach(n -> array.setDouble(n, values.data[n]));
        writer.write(entry.getKey(), array);
      }
      writer.close();
      return path;
    } catch (IOException | InvalidRangeException e) {
      throw new UncheckedIOException(new IOException(e));
    }
  }

  private static Attribute attributeOf(String name, Object value) {
    if (value instanceof List<?> numbers) {
      return new Attribute(name, numbers);
    }
    return value instanceof Number number
        ? new Attribute(name, number)
        : new Attribute(name, (String) value);
  }
}
