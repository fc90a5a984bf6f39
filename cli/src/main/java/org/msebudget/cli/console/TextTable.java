package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Rows of a label, figures in columns that fit them, and a remark. */
final class TextTable {
  private static final int LEAST_WIDTH = 10;

  private record Row(String label, List<String> cells, String remark) {}

  private final List<Row> rows = new ArrayList<>();

  /** Three decimals, or an exponent where those would not do. Up to {@code noise} it is 0. */
  static String figure(@Nullable Double value, double noise) {
    if (value == null || value.isNaN()) {
      return "-";
    }
    double size = Math.abs(value);
    return size <= noise
        ? "0"
        : String.format(Locale.ROOT, size < 1e-3 ? "%.1e" : size < 1e6 ? "%.3f" : "%.4e", value);
  }

  void add(String label, List<String> cells, String remark) {
    rows.add(new Row(label, cells, remark));
  }

  void add(String label, List<String> cells) {
    add(label, cells, "");
  }

  void print(PrintWriter out) {
    int labels = rows.stream().mapToInt(row -> row.label().length()).max().orElse(0);
    for (Row row : rows) {
      StringBuilder line = new StringBuilder(row.label());
      line.append(" ".repeat(labels - row.label().length()));
      for (int n = 0; n < row.cells().size(); n++) {
        String cell = row.cells().get(n);
        line.append(" ".repeat(width(n) - cell.length())).append(cell);
      }
      out.println(line.append("  ").append(row.remark()).toString().stripTrailing());
    }
  }

  private int width(int column) {
    return rows.stream()
        .filter(row -> column < row.cells().size())
        .mapToInt(row -> row.cells().get(column).length() + 2)
        .reduce(LEAST_WIDTH, Math::max);
  }
}
