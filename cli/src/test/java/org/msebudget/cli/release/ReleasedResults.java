package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.cli.testing.ResultFolders.netcdfFiles;
import static org.msebudget.cli.testing.ResultFolders.summary;
import static org.msebudget.cli.testing.ResultFolders.variables;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Holds a folder of results against the one that the release wrote for the same input. */
final class ReleasedResults {
  private static final double WATTS = 1e-6;
  private static final double LV = 2.5e6;
  private static final double MISSING = 1e20;

  private ReleasedResults() {}

  /** Every variable, figure and verdict of the release is there. Others may be added. */
  static void assertKept(Build release, Path actual, Path released) throws IOException {
    assertValuesKept(release, actual, released);
    assertSummaryKept(summary(actual), summary(released));
  }

  /** Values have the same bits as from format 2 on, and are within 1e-6 W m-2 of format 1's. */
  static void assertValuesKept(Build release, Path actual, Path released) throws IOException {
    assertThat(netcdfFiles(released)).contains("steps.nc", "daily.nc", "area_annual.nc");
    for (String file : netcdfFiles(released)) {
      Map<String, double[]> got = variables(actual.resolve(file));
      variables(released.resolve(file))
          .forEach(
              (name, want) -> {
                String where = name + " in " + file + " of " + actual.getFileName();
                double[] values = got.get(name);
                assertThat(values).as(where).hasSameSizeAs(want);
                for (int n = 0; n < want.length; n++) {
                  if (release == Build.FORMAT_1) {
                    requireClose(where, name, n, values[n], want[n]);
                  } else if (Double.compare(values[n], want[n]) != 0) {
                    fail("%s is %s at index %d, and was %s", where, values[n], n, want[n]);
                  }
                }
              });
    }
  }

  private static void assertSummaryKept(JsonNode got, JsonNode want) {
    for (String key :
        List.of(
            "/steps",
            "/start",
            "/end",
            "/ended",
            "/missing",
            "/invalid_steps",
            "/area_means",
            "/comparison",
            "/closure/status",
            "/closure/global_flux_convergence")) {
      assertHolds(key, got.at(key), want.at(key));
    }
    for (JsonNode check : want.at("/closure/checks")) {
      JsonNode same =
          got.at("/closure/checks")
              .valueStream()
              .filter(other -> other.path("scheme").equals(check.get("scheme")))
              .findFirst()
              .orElseGet(() -> fail("there is no check of %s", check.get("scheme")));
      String where = "/closure/checks/" + check.get("scheme").asText();
      assertHolds(where, same.path("status"), check.get("status"));
      // The worst value of a closed scheme is rounding noise, which may lie anywhere.
      if (check.get("status").asText().equals("leaking")) {
        // What a leak follows is advice, which may improve.
        assertHolds(where, same, check.<ObjectNode>deepCopy().without("candidate"));
      }
    }
  }

  private static void assertHolds(String path, JsonNode got, JsonNode want) {
    if (want.isObject()) {
      want.forEachEntry((key, value) -> assertHolds(path + "/" + key, got.path(key), value));
    } else if (want.isArray()) {
      assertThat(got.size()).as("length of %s, %s", path, got).isEqualTo(want.size());
      for (int n = 0; n < want.size(); n++) {
        assertHolds(path + "/" + n, got.path(n), want.get(n));
      }
    } else if (want.isNumber() && got.isNumber()) {
      assertThat(got.asDouble())
          .as(path)
          .isCloseTo(want.asDouble(), within(tolerance(path, want.asDouble())));
    } else if (!want.isMissingNode()) {
      assertThat(got).as(path).isEqualTo(want);
    }
  }

  /**
   * Whatever the release did not have is either missing or the value of an undisturbed run, and
   * never, say, a mean over only the steps since an upgrade. A new gap is 0 in its first step,
   * which has nothing to compare with.
   */
  static void assertNewTermsRightOrMissing(Path actual, Path undisturbed, Path released)
      throws IOException {
    int steps = summary(released).get("steps").asInt();
    for (String file : netcdfFiles(released)) {
      Map<String, double[]> added = variables(actual.resolve(file));
      added.keySet().removeAll(variables(released.resolve(file)).keySet());
      Map<String, double[]> want = variables(undisturbed.resolve(file));
      added.forEach(
          (name, got) -> {
            String where = name + " in " + file + " of " + actual.getFileName();
            boolean newGap = file.endsWith("steps.nc") && name.matches("(water|mass)_gap");
            assertThat(want.get(name)).as("undisturbed %s", where).hasSameSizeAs(got);
            for (int n = 0; n < got.length; n++) {
              if (isMissing(got[n])) {
                continue;
              }
              int before = n - got.length / steps;
              if (!newGap || before < 0 || !isMissing(got[before])) {
                requireClose(where, name, n, got[n], want.get(name)[n]);
              } else if (file.equals("steps.nc")) {
                // Its area mean is left out, since tiles may have their 0 in different steps.
                requireClose(where, name, n, got[n], 0);
              }
            }
          });
    }
    JsonNode means = summary(undisturbed).get("area_means");
    for (var term : summary(actual).get("area_means").properties()) {
      for (var region : term.getValue().properties()) {
        if (!region.getValue().isNull()) {
          String path = "/" + term.getKey() + "/" + region.getKey();
          assertHolds("/area_means" + path, region.getValue(), means.at(path));
        }
      }
    }
  }

  private static boolean isMissing(double value) {
    return value == MISSING || Double.isNaN(value);
  }

  private static void requireClose(String where, String name, int index, double got, double want) {
    if (Double.compare(got, want) != 0 && !(Math.abs(got - want) <= tolerance(name, want))) {
      fail("%s is %s at index %d, and should be %s", where, got, index, want);
    }
  }

  /** Gross moist stability is a ratio, which has no bound where its denominator is small. */
  private static double tolerance(String name, double value) {
    if (name.startsWith("gms_") && value != MISSING) {
      return WATTS * Math.max(1, Math.abs(value));
    }
    return name.startsWith("water_") || name.contains("/water_") ? WATTS / LV : WATTS;
  }
}
