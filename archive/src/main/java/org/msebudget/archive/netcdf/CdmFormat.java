package org.msebudget.archive.netcdf;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Variable.Dimension;
import ucar.ma2.Array;
import ucar.ma2.ArrayChar;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.iosp.hdf5.H5header;
import ucar.nc2.iosp.hdf5.H5iosp;
import ucar.unidata.io.RandomAccessFile;

/** NetCDF-4 with an HDF5 superblock up to version 2: the one use of netcdf-java in reading. */
final class CdmFormat implements Format {
  /** NetcdfFile.open would take a name for a URL, and unpack a .gz beside the input. */
  private static final class LocalFile extends NetcdfFile {
    LocalFile(RandomAccessFile bytes) throws IOException {
      super(new H5iosp(), bytes, bytes.getLocation(), null);
    }
  }

  /** Ends the library's loops when the reading thread is told to stop. */
  private static final class InterruptibleBytes extends RandomAccessFile {
    InterruptibleBytes(Path path) throws IOException {
      super(path.toAbsolutePath().toString(), "r");
    }

    @Override
    public void seek(long position) throws IOException {
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException();
      }
      super.seek(position);
    }
  }

  /** A filter beyond deflate, shuffle, checksums and bzip2, as the library prints it. */
  private static final Pattern UNKNOWN_FILTER = Pattern.compile("Filter id= *(?!([123]|307) )[^ ]");

  private final NetcdfFile file;
  private final Map<String, ucar.nc2.Variable> byName = new HashMap<>();

  CdmFormat(Path path) throws IOException {
    RandomAccessFile bytes = new InterruptibleBytes(path);
    try {
      file = new LocalFile(bytes);
      file.getRootGroup().getVariables().forEach(found -> byName.put(found.getShortName(), found));
      requireEveryVariable();
    } catch (Throwable e) {
      bytes.close();
      throw e;
    }
  }

  /** The library passes over a variable that it cannot read, and an absent flux may count as 0. */
  private void requireEveryVariable() throws IOException {
    H5header header = (H5header) file.getIosp().sendIospMessage("header");
    for (H5header.DataObject object : header.getDataObjects()) {
      String name = String.valueOf(object.getName()).replace(Format.RENAMED, "");
      if (object.getMessages().stream()
          .filter(m -> m.getMtype() == H5header.MessageType.FilterPipeline)
          .anyMatch(m -> UNKNOWN_FILTER.matcher(m.toString()).find())) {
        throw new IOException("the variable " + name + " has a filter that is not known");
      }
      if (object.getMessages().stream().anyMatch(m -> m.getMtype() == H5header.MessageType.Layout)
          && !byName.containsKey(name)
          && file.getRootGroup().findDimensionLocal(name) == null) {
        throw new IOException("the variable " + name + " is stored in a way that is not known");
      }
    }
  }

  @Override
  public String name() {
    return "NetCDF-4";
  }

  @Override
  public Attributes attributes() {
    return attributes(file.getRootGroup().getAttributes());
  }

  private static Attributes attributes(List<Attribute> all) {
    Attributes attributes = new Attributes();
    for (Attribute attribute : all) {
      List<String> words = new ArrayList<>();
      List<Double> numbers = new ArrayList<>();
      for (int n = 0; n < attribute.getLength(); n++) {
        if (attribute.isString()) {
          words.add(Objects.toString(attribute.getStringValue(n), ""));
        } else if (attribute.getDataType().isNumeric()) {
          numbers.add(attribute.getNumericValue(n).doubleValue());
        }
      }
      if (numbers.isEmpty()) {
        attributes.put(attribute.getShortName(), String.join(" ", words));
      } else {
        attributes.put(attribute.getShortName(), numbers, attribute.getDataType().isIntegral());
      }
    }
    return attributes;
  }

  @Override
  public List<Variable> variables() {
    return file.getRootGroup().getVariables().stream().map(CdmFormat::variable).toList();
  }

  private static Variable variable(ucar.nc2.Variable found) {
    List<Dimension> dimensions =
        found.getDimensions().stream()
            .map(d -> new Dimension(Objects.toString(d.getShortName(), ""), d.getLength()))
            .toList();
    StoredType storage =
        switch (found.getDataType()) {
          case DOUBLE -> StoredType.DOUBLE;
          case FLOAT -> StoredType.FLOAT;
          case BYTE, SHORT, INT, LONG ->
              StoredType.integer(found.getElementSize(), !found.isUnsigned());
          case CHAR -> StoredType.CHAR;
          default -> StoredType.OTHER;
        };
    found.setCaching(false);
    return new Variable(
        found.getShortName(), dimensions, storage, attributes(found.getAttributes()));
  }

  @Override
  public double[] read(Variable variable, int[] origin, int[] shape) throws IOException {
    Array array = box(variable, origin, shape);
    double[] values = new double[(int) array.getSize()];
    for (int n = 0; n < values.length; n++) {
      values[n] = variable.storage().unsign(array.getDouble(n));
    }
    return values;
  }

  @Override
  public List<String> readTexts(Variable variable) throws IOException {
    Array array = box(variable, new int[0], new int[0]);
    Array texts = array instanceof ArrayChar characters ? characters.make1DStringArray() : array;
    return IntStream.range(0, (int) texts.getSize())
        .mapToObj(n -> String.valueOf(texts.getObject(n)))
        .toList();
  }

  private Array box(Variable variable, int[] origin, int[] shape) throws IOException {
    ucar.nc2.Variable found = Objects.requireNonNull(byName.get(variable.name()));
    try {
      return shape.length == 0 ? found.read() : found.read(origin, shape);
    } catch (InvalidRangeException e) {
      throw new IOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
