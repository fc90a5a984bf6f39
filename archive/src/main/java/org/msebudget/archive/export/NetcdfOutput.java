package org.msebudget.archive.export;

import static org.msebudget.core.Lookup.get;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import ucar.ma2.Array;
import ucar.ma2.ArrayChar;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/** A NetCDF-3 file that is being written. The only class here that knows netcdf-java. */
final class NetcdfOutput implements AutoCloseable {
  /** What NaN is stored as; CMIP's value, since not every tool can compare with NaN. */
  static final double FILL = 1e20;

  /** The types of variable. */
  enum Storage {
    DOUBLE,
    INT,
    CHAR
  }

  private interface Action {
    void run() throws IOException, InvalidRangeException;
  }

  private final Path path;
  private final NetcdfFileWriter writer;
  private final Map<String, Variable> variables = new HashMap<>();

  NetcdfOutput(Path path) {
    this.path = path;
    try {
      writer =
          NetcdfFileWriter.createNew(
              NetcdfFileWriter.Version.netcdf3, path.toAbsolutePath().toString());
    } catch (IOException e) {
      throw failure(e);
    }
    writer.setLargeFile(true);
    writer.setFill(false);
  }

  void dimension(String name, int length) {
    writer.addDimension(null, name, length);
  }

  void unlimitedDimension(String name) {
    writer.addUnlimitedDimension(name);
  }

  /**
   * Defines a variable on the blank-separated dimensions, with attribute names and values in turn.
   */
  void variable(String name, Storage type, String dimensions, Object... attributes) {
    Variable variable = writer.addVariable(null, name, DataType.valueOf(type.name()), dimensions);
    variables.put(name, variable);
    for (int n = 0; n < attributes.length; n += 2) {
      attribute(name, (String) attributes[n], attributes[n + 1]);
    }
  }

  void attribute(String variable, String name, Object value) {
    writer.addVariableAttribute(get(variables, variable), toAttribute(name, value));
  }

  void attribute(String name, Object value) {
    writer.addGroupAttribute(null, toAttribute(name, value));
  }

  private static Attribute toAttribute(String name, Object value) {
    if (value instanceof int[] values) {
      return new Attribute(name, Array.factory(values));
    }
    return value instanceof Number number
        ? new Attribute(name, number)
        : new Attribute(name, value.toString());
  }

  /** Ends the definitions. */
  void create() {
    attempt(writer::create);
  }

  /** Writes values from this index of the variable's first dimension on. */
  void write(String name, int first, double... values) {
    Variable variable = get(variables, name);
    int[] shape = variable.getShape();
    int[] origin = new int[shape.length];
    origin[0] = first;
    shape[0] = 1;
    shape[0] = values.length / Arrays.stream(shape).reduce(1, (a, b) -> a * b);
    Object storage;
    if (variable.getDataType() == DataType.INT) {
      storage = Arrays.stream(values).mapToInt(x -> (int) x).toArray();
    } else {
      double[] filled = values.clone();
      for (int n = 0; n < filled.length; n++) {
        filled[n] = Double.isNaN(filled[n]) ? FILL : filled[n];
      }
      storage = filled;
    }
    attempt(
        () ->
            writer.write(variable, origin, Array.factory(variable.getDataType(), shape, storage)));
  }

  void write(String name, List<String> labels) {
    Variable variable = get(variables, name);
    ArrayChar text = new ArrayChar(variable.getShape());
    for (int n = 0; n < labels.size(); n++) {
      text.setString(n, labels.get(n));
    }
    attempt(() -> writer.write(variable, text));
  }

  @Override
  public void close() {
    attempt(writer::close);
  }

  private void attempt(Action action) {
    try {
      action.run();
    } catch (IOException e) {
      throw failure(e);
    } catch (InvalidRangeException e) {
      throw new IllegalStateException(e);
    }
  }

  private UncheckedIOException failure(IOException e) {
    return new UncheckedIOException(
        "cannot write " + path.getFileName() + ": " + e.getMessage(), e);
  }
}
