package org.msebudget.archive.netcdf;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.BadInputException;

/**
 * Files that each hold a part of one grid, read as one file. FMS writes one for each rank, as in
 * {@code atmos.nc.0001}, and one for each tile of a cube, as in {@code atmos.tile2.nc}. The tiles
 * get a dimension of their own, before the rows.
 */
final class JoinedFormat implements Format {
  private static final Pattern RANK = Pattern.compile("\\.\\d{4,}$");
  private static final Pattern TILE = Pattern.compile("\\.tile\\d(?=\\.[^/]*$|$)");
  private static final String TILES = "tile";

  /** On a coordinate: the whole axis's first and last index, and then this file's. */
  private static final String PLACE = "domain_decomposition";

  private static final List<String> PACKING =
      List.of("units", "scale_factor", "add_offset", "_FillValue", "missing_value");

  /** A file, and where it starts along each dimension that is shared out. */
  private record Part(Dataset file, Map<String, Integer> starts) {}

  private final List<Part> parts;
  private final List<Variable> variables;

  private JoinedFormat(List<Part> parts, Function<Variable, List<Dimension>> dimensions) {
    this.parts = parts;
    variables =
        parts.get(0).file.variables().stream()
            .map(v -> new Variable(v.name(), dimensions.apply(v), v.storage(), v.attributes()))
            .toList();
  }

  /**
   * Takes the files in the order of their names. A file that is alone of its set stays as it is.
   */
  static List<Dataset> join(List<Dataset> files) {
    List<Dataset> ofTiles = joinSets(files, RANK, JoinedFormat::isOfRank, JoinedFormat::ofRanks);
    return joinSets(ofTiles, TILE, file -> true, JoinedFormat::ofTiles);
  }

  private static List<Dataset> joinSets(
      List<Dataset> files,
      Pattern mark,
      Predicate<Dataset> mayBePart,
      Function<List<Dataset>, Format> joined) {
    Map<String, List<Dataset>> sets = new LinkedHashMap<>();
    for (Dataset file : files) {
      String name = file.path().toString();
      sets.computeIfAbsent(
              mayBePart.test(file) ? mark.matcher(name).replaceAll(".*") : name,
              key -> new ArrayList<>())
          .add(file);
    }
    return sets.entrySet().stream()
        .map(
            set ->
                set.getValue().size() == 1
                    ? set.getValue().get(0)
                    : new Dataset(
                        set.getValue().get(0), Path.of(set.getKey()), joined.apply(set.getValue())))
        .toList();
  }

  static boolean isOfRank(Dataset file) {
    return file.variables().stream()
        .map(v -> v.attributes().numbers(PLACE))
        .anyMatch(at -> at.size() == 4 && at.get(3) - at.get(2) < at.get(1) - at.get(0));
  }

  private static Format ofRanks(List<Dataset> files) {
    Map<String, Long> lengths = new HashMap<>();
    List<Part> parts = new ArrayList<>();
    for (Dataset file : files) {
      Map<String, Integer> starts = new HashMap<>();
      for (Variable axis : file.variables()) {
        List<Double> at = axis.attributes().numbers(PLACE);
        if (at.size() == 4 && axis.rank() == 1) {
          String name = axis.dimensions().get(0).name();
          starts.put(name, (int) (at.get(2) - at.get(0)));
          lengths.putIfAbsent(name, (long) (at.get(1) - at.get(0) + 1));
        }
      }
      parts.add(new Part(file, starts));
    }
    return new JoinedFormat(
        parts,
        v ->
            v.dimensions().stream()
                .map(d -> new Dimension(d.name(), lengths.getOrDefault(d.name(), d.length())))
                .toList());
  }

  private static Format ofTiles(List<Dataset> files) {
    List<Part> parts =
        IntStream.range(0, files.size())
            .mapToObj(n -> new Part(files.get(n), Map.of(TILES, n)))
            .toList();
    return new JoinedFormat(
        parts,
        v -> {
          List<Dimension> dimensions = new ArrayList<>(v.dimensions());
          if (v.rank() >= 2
              && v.storage().isNumber()
              && dimensions.get(v.rank() - 2).name().matches("(?i)grid_y.*|y.*|lat.*")) {
            dimensions.add(v.rank() - 2, new Dimension(TILES, files.size()));
          }
          return dimensions;
        });
  }

  @Override
  public String name() {
    return parts.size() + " files of " + parts.get(0).file.formatName();
  }

  @Override
  public Attributes attributes() {
    return parts.get(0).file.attributes();
  }

  @Override
  public List<Variable> variables() {
    return variables;
  }

  /** What several parts hold, such as the times, must be the same in each. */
  @Override
  public double[] read(Variable whole, int[] origin, int[] shape) {
    double[] values = new double[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    BitSet filled = new BitSet();
    for (Part part : parts) {
      Variable own = own(part, whole);
      int[] first = new int[shape.length];
      int[] count = new int[shape.length];
      int[] ownOrigin = new int[own.rank()];
      int[] ownShape = new int[own.rank()];
      for (int d = 0, ownD = 0; d < shape.length; d++) {
        String name = whole.dimensions().get(d).name();
        boolean added = own.rank() < whole.rank() && name.equals(TILES);
        int start = part.starts.getOrDefault(name, 0);
        first[d] = Math.max(origin[d], start);
        long end = start + (added ? 1 : own.dimensions().get(ownD).length());
        count[d] = (int) Math.max(0, Math.min(origin[d] + shape[d], end) - first[d]);
        if (!added) {
          ownOrigin[ownD] = first[d] - start;
          ownShape[ownD++] = count[d];
        }
      }
      double[] read =
          IntStream.of(count).anyMatch(n -> n == 0)
              ? new double[0]
              : part.file.read(own, ownOrigin, ownShape);
      for (int n = 0; n < read.length; n++) {
        int at = 0;
        for (int d = shape.length - 1, rest = n, stride = 1;
            d >= 0;
            stride *= shape[d], rest /= count[d], d--) {
          at += (first[d] - origin[d] + rest % count[d]) * stride;
        }
        if (filled.get(at) && Double.compare(values[at], read[n]) != 0) {
          throw new BadInputException(
              whole.name()
                  + " has other values in "
                  + part.file.name()
                  + " than in the files before it; are they parts of one run?");
        }
        filled.set(at);
        values[at] = read[n];
      }
    }
    if (filled.cardinality() < values.length) {
      throw new BadInputException(
          "these "
              + parts.size()
              + " files hold only a part of "
              + whole.name()
              + whole.shape()
              + "; give the files of all ranks, with all times");
    }
    return values;
  }

  private static Variable own(Part part, Variable whole) {
    return part.file
        .variable(whole.name())
        .filter(
            v ->
                names(v).equals(names(whole))
                    && PACKING.stream()
                        .allMatch(
                            name ->
                                v.attributes().text(name).equals(whole.attributes().text(name))))
        .orElseThrow(
            () ->
                new BadInputException(
                    part.file.name()
                        + " lacks "
                        + whole.name()
                        + ", or has it with other dimensions, units or packing than the first file"));
  }

  private static List<String> names(Variable variable) {
    return variable.dimensions().stream()
        .map(Dimension::name)
        .filter(name -> !name.equals(TILES))
        .toList();
  }

  @Override
  public List<String> readTexts(Variable variable) {
    return parts
        .get(0)
        .file
        .readTexts(own(parts.get(0), variable), (int) variable.dimensions().get(0).length());
  }

  /** Each part is closed on its own. */
  @Override
  public void close() {}
}
