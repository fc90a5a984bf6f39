package org.msebudget.monitor.web;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;

/** A request's parameters. */
record Query(Map<String, String> values) {
  static Query parse(@Nullable String raw) {
    Map<String, String> values = new HashMap<>();
    for (String pair : raw == null || raw.isEmpty() ? new String[0] : raw.split("&", -1)) {
      String[] sides = pair.split("=", 2);
      values.put(
          sides[0], sides.length < 2 ? "" : URLDecoder.decode(sides[1], StandardCharsets.UTF_8));
    }
    return new Query(values);
  }

  /** Refuses other parameters, since a misspelt one would silently give its default's numbers. */
  Query only(String... known) {
    for (String name : values.keySet()) {
      if (!Set.of(known).contains(name)) {
        throw new Refusal(
            400,
            "there is no parameter " + Text.quote(name) + "; this route has " + List.of(known));
      }
    }
    return this;
  }

  String text(String name, String otherwise) {
    return values.getOrDefault(name, otherwise);
  }

  String text(String name) {
    String value = values.get(name);
    if (value == null) {
      throw new Refusal(400, "the parameter " + name + " is missing");
    }
    return value;
  }

  List<String> fields() {
    return Arrays.stream(text("fields").split(",", -1)).distinct().toList();
  }

  String region(RunSpec spec) {
    String region = text("region", RunSpec.GLOBAL);
    if (!spec.regions().contains(region)) {
      throw new Refusal(
          404, "there is no region " + Text.quote(region) + "; the run has " + spec.regions());
    }
    return region;
  }

  /**
   * The column at {@code row} and {@code col}, as a tile. A grid of one row, such as a mesh, needs
   * no row.
   */
  Tile column(Grid grid) {
    int row = grid.rows() == 1 && !values.containsKey("row") ? 0 : index("row", grid.rows());
    return new Tile(row, index("col", grid.cols()), 1, 1);
  }

  private int index(String name, int size) {
    String value = text(name);
    if (!value.matches("[0-9]{1,9}") || Integer.parseInt(value) >= size) {
      throw new Refusal(
          400, name + " is " + Text.quote(value) + ", and must be from 0 to " + (size - 1));
    }
    return Integer.parseInt(value);
  }
}
