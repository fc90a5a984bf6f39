package org.msebudget.archive.netcdf;

import java.util.List;

/** What a file's header says of one variable. The last dimension varies fastest. */
public record Variable(
    String name, List<Dimension> dimensions, StoredType storage, Attributes attributes) {

  /** One of a variable's dimensions. */
  public record Dimension(String name, long length) {}

  public int rank() {
    return dimensions.size();
  }

  /** The number of values, or the largest long if they are more. */
  public long size() {
    return (long)
        dimensions.stream().mapToDouble(d -> (double) d.length()).reduce(1, (a, b) -> a * b);
  }

  /** What stands where nothing was written. */
  public double unwritten() {
    return attributes.numbers("_FillValue").stream().findFirst().orElse(storage.defaultFill());
  }

  /** The dimensions as {@code (time=3, lat=48)}. */
  public String shape() {
    return "("
        + String.join(", ", dimensions.stream().map(d -> d.name() + "=" + d.length()).toList())
        + ")";
  }
}
