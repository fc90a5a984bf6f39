package org.msebudget.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import ucar.ma2.DataType;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;

/** Reads and compares folders of results. */
public final class ResultFolders {
  private ResultFolders() {}

  public static JsonNode summary(Path folder) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  /** Every numeric variable of a NetCDF file, flattened, as it is stored. */
  public static Map<String, double[]> variables(Path file) throws IOException {
    Map<String, double[]> variables = new LinkedHashMap<>();
    NetcdfFile netcdf = NetcdfFile.open(file.toString());
    try {
      for (Variable variable : netcdf.getVariables()) {
        if (variable.getDataType() != DataType.CHAR) {
          variables.put(
              variable.getShortName(), (double[]) variable.read().get1DJavaArray(double.class));
        }
      }
    } finally {
      netcdf.close();
    }
    return variables;
  }

  /** Asserts the same NetCDF files, every value in them bit for bit, and the same verdict. */
  public static void assertSameBits(Path actual, Path expected) throws IOException {
    assertThat(netcdfFiles(actual)).contains("daily.nc").isEqualTo(netcdfFiles(expected));
    for (String name : netcdfFiles(expected)) {
      Map<String, double[]> got = variables(actual.resolve(name));
      Map<String, double[]> want = variables(expected.resolve(name));
      assertThat(got.keySet()).as(name).isEqualTo(want.keySet());
      want.forEach(
          (variable, values) ->
              assertThat(Arrays.mismatch(got.get(variable), values))
                  .as("first difference in %s of %s", variable, name)
                  .isEqualTo(-1));
    }
    for (String key : List.of("steps", "closure", "missing", "area_means")) {
      assertThat(summary(actual).get(key)).as(key).isEqualTo(summary(expected).get(key));
    }
  }

  public static List<String> netcdfFiles(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".nc"))
          .sorted()
          .toList();
    }
  }
}
