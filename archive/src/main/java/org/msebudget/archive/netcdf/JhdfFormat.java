package org.msebudget.archive.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.netcdf.Variable.Dimension;

/** NetCDF-4 that netcdf-java 4.5 refuses, as with HDF5 superblock 3, read with jHDF. */
final class JhdfFormat implements Format {
  private static final String BARE_DIMENSION = "This is a netCDF dimension but not";

  private final HdfFile file;
  private final Map<String, Dataset> byName = new TreeMap<>();
  private final Map<Long, String> namesByAddress = new HashMap<>();

  static {
    FilterManager.addFilter(new ZstandardFilter());
  }

  JhdfFormat(Path path) {
    file = new HdfFile(path);
    try {
      for (Node node : file) {
        // A link, which may lead to another file, is not a Dataset.
        if (node instanceof Dataset dataset) {
          namesByAddress.put(dataset.getAddress(), dataset.getName());
          if (!attributes(dataset).text("NAME").orElse("").startsWith(BARE_DIMENSION)) {
            byName.put(dataset.getName().replace(RENAMED, ""), dataset);
          }
        }
      }
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return "NetCDF-4, HDF5 superblock "
        + file.getHdfBackingStorage().getSuperblock().getVersionOfSuperblock();
  }

  @Override
  public Attributes attributes() {
    return attributes(file);
  }

  private Map<String, Attribute> stored(Node node) {
    return JhdfAttributes.of(file.getHdfBackingStorage(), node);
  }

  private Attributes attributes(Node node) {
    Attributes attributes = new Attributes();
    for (Attribute attribute : stored(node).values()) {
      if (attribute.getJavaType() == String.class) {
        List<String> words = flat(attribute.getData()).stream().map(String::valueOf).toList();
        attributes.put(attribute.getName(), String.join(" ", words));
      } else if (storage(attribute.getDataType()).isNumber()) {
        attributes.put(
            attribute.getName(),
            flat(attribute.getData()).stream().map(n -> ((Number) n).doubleValue()).toList(),
            storage(attribute.getDataType()).isInteger());
      }
    }
    if (node instanceof ChunkedDataset chunked) {
      attributes.put(
          "_ChunkSizes",
          Arrays.stream(chunked.getChunkDimensions()).asDoubleStream().boxed().toList(),
          true);
    }
    return attributes;
  }

  /** jHDF gives a value, or arrays of them nested to any depth. */
  private static List<Object> flat(@Nullable Object data) {
    if (data == null || !data.getClass().isArray()) {
      return data == null ? List.of() : List.of(data);
    }
    return IntStream.range(0, Array.getLength(data))
        .mapToObj(n -> flat(Array.get(data, n)))
        .flatMap(List::stream)
        .toList();
  }

  private static StoredType storage(DataType type) {
    if (type instanceof FixedPoint integer) {
      return StoredType.integer(type.getSize(), integer.isSigned());
    }
    if (type instanceof FloatingPoint && (type.getSize() == 4 || type.getSize() == 8)) {
      return type.getSize() == 4 ? StoredType.FLOAT : StoredType.DOUBLE;
    }
    return type instanceof StringData && type.getSize() == 1 ? StoredType.CHAR : StoredType.OTHER;
  }

  @Override
  public List<Variable> variables() {
    List<Variable> variables = new ArrayList<>();
    byName.forEach(
        (name, data) ->
            variables.add(
                new Variable(
                    name, dimensions(data), storage(data.getDataType()), attributes(data))));
    return variables;
  }

  /** A coordinate is its own dimension; any other variable lists their addresses. */
  private List<Dimension> dimensions(Dataset data) {
    Map<String, Attribute> stored = stored(data);
    Attribute list = stored.get("DIMENSION_LIST");
    List<Dimension> dimensions = new ArrayList<>();
    for (int length : data.getDimensions()) {
      String name = dimensions.isEmpty() && stored.containsKey("CLASS") ? data.getName() : "";
      if (list != null) {
        for (Object address : flat(Array.get(list.getData(), dimensions.size()))) {
          name = namesByAddress.getOrDefault(((Number) address).longValue(), "");
        }
      }
      dimensions.add(new Dimension(name, length));
    }
    return List.copyOf(dimensions);
  }

  @Override
  public double[] read(Variable variable, int[] origin, int[] shape) throws IOException {
    Dataset data = Objects.requireNonNull(byName.get(variable.name()));
    double[] values = new double[size(shape)];
    Arrays.fill(values, variable.unwritten());
    if (data.isEmpty()) {
      return values;
    }
    if (data instanceof ChunkedDataset chunked) {
      requireKnownOrder(chunked);
      readChunks(chunked, new Box(origin, shape), new int[shape.length], 0, values);
    } else if (data instanceof CompactDataset || shape.length == 0) {
      Box whole = new Box(new int[shape.length], data.getDimensions());
      copy(data, ((DatasetBase) data).getDataBuffer(), whole, new Box(origin, shape), values);
    } else {
      long[] offset = Arrays.stream(origin).asLongStream().toArray();
      Box box = new Box(origin, shape);
      copy(data, ((DatasetBase) data).getSliceDataBuffer(offset, shape), box, box, values);
    }
    return values;
  }

  @Override
  public List<String> readTexts(Variable variable) {
    Object rows = Objects.requireNonNull(byName.get(variable.name())).getData();
    return IntStream.range(0, Array.getLength(rows))
        .mapToObj(
            n -> String.join("", flat(Array.get(rows, n)).stream().map(String::valueOf).toList()))
        .toList();
  }

  /** jHDF numbers chunks as if only the first dimension could grow, and so misplaces others'. */
  private static void requireKnownOrder(ChunkedDataset data) throws IOException {
    long[] most = data.getMaxSize();
    int[] now = data.getDimensions();
    boolean treeIndexed = Arrays.stream(most).filter(n -> n < 0).count() > 1;
    for (int d = 1; d < now.length && !treeIndexed; d++) {
      if (most[d] != now[d]) {
        throw new IOException("an unlimited dimension that is not the first");
      }
    }
  }

  /** Goes chunk by chunk, because jHDF's own slices have zeros where a chunk was never written. */
  private static void readChunks(
      ChunkedDataset data, Box wanted, int[] corner, int d, double[] values) {
    int[] chunk = data.getChunkDimensions();
    if (d < corner.length) {
      int first = wanted.origin[d] - wanted.origin[d] % chunk[d];
      for (corner[d] = first;
          corner[d] < wanted.origin[d] + wanted.shape[d];
          corner[d] += chunk[d]) {
        readChunks(data, wanted, corner, d + 1, values);
      }
      return;
    }
    try {
      copy(
          data,
          ByteBuffer.wrap(data.getDecompressedChunk(corner)),
          new Box(corner, chunk),
          wanted,
          values);
    } catch (HdfException e) {
      if (!String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
        throw e;
      }
    }
  }

  /** Decodes the rows of {@code held} that lie in {@code wanted}. */
  private static void copy(Dataset data, ByteBuffer bytes, Box held, Box wanted, double[] values) {
    StoredType storage = storage(data.getDataType());
    bytes.order(((OrderedDataType) data.getDataType()).getByteOrder());
    int rank = held.shape.length;
    int[] first = new int[rank];
    int[] count = new int[rank];
    for (int d = 0; d < rank; d++) {
      first[d] = Math.max(held.origin[d], wanted.origin[d]);
      count[d] =
          Math.min(held.origin[d] + held.shape[d], wanted.origin[d] + wanted.shape[d]) - first[d];
    }
    int row = rank == 0 ? 1 : count[rank - 1];
    int start = bytes.position();
    int[] at = new int[rank];
    for (int done = 0; done < size(count); done += row) {
      for (int d = rank - 1, rest = done; d >= 0; rest /= count[d], d--) {
        at[d] = first[d] + rest % count[d];
      }
      bytes.position(start + held.index(at) * storage.bytes());
      storage.decode(bytes, values, wanted.index(at), row);
    }
  }

  private static int size(int[] shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  private static final class Box {
    final int[] origin;
    final int[] shape;

    Box(int[] origin, int[] shape) {
      this.origin = origin;
      this.shape = shape;
    }

    int index(int[] at) {
      int index = 0;
      for (int d = 0; d < at.length; d++) {
        index = index * shape[d] + at[d] - origin[d];
      }
      return index;
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
