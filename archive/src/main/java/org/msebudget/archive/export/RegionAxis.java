package org.msebudget.archive.export;

import java.util.List;
import org.msebudget.archive.export.NetcdfOutput.Storage;

/** A file's dimension of regions, with their names. */
final class RegionAxis {
  static final String NAME = "region";

  private final NetcdfOutput file;
  private final List<String> names;

  /** Defines it. */
  RegionAxis(NetcdfOutput file, List<String> names) {
    this.file = file;
    this.names = names;
    file.dimension(NAME, names.size());
    file.dimension("strlen", names.stream().mapToInt(String::length).max().orElseThrow() + 1);
    // _Encoding makes xarray read the labels as text, so that .sel(region="tropics") works.
    file.variable(NAME, Storage.CHAR, "region strlen", "long_name", "region", "_Encoding", "utf-8");
  }

  void link(String variable) {
    file.attribute(variable, "coordinates", NAME);
  }

  /** Writes the names, once the file has been created. */
  void write() {
    file.write(NAME, names);
  }
}
