package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.shim.Declared;
import org.msebudget.shim.sidecar.ScriptedHost.Array;

/** A rank with six columns in blocks of four and two, and two layers. */
class ColumnListTest {
  private final ScriptedHost host =
      new ScriptedHost()
          .set("index_base", 1)
          .set("column_numbers", "9 2 24 1 5 6")
          .set("block_sizes", 4)
          .set("zs", Array.filled(6, 1, 1, 0));

  private static Map<String, Array> block(int first, int second, int third, String values) {
    double[] numbers = Arrays.stream(values.split(" ")).mapToDouble(Double::valueOf).toArray();
    Array field = new Array(8, first, second, third, numbers);
    Array ps = Array.filled(numbers.length / 2, 1, 1, numbers.length);
    return new HashMap<>(Map.of("T", field, "qv", field.single(), "ps", ps));
  }

  @ParameterizedTest
  @CsvSource({
    "ik, top_first, 4, 2, 1, 1 2 3 4 7 8 9 10, 5 6 11 12",
    "ijk, bottom_first, 2, 2, 2, 7 8 9 10 1 2 3 4, 11 12 5 6",
    "ki, top_first, 2, 4, 1, 1 7 2 8 3 9 4 10, 5 11 6 12",
    "kij, bottom_first, 2, 1, 4, 7 1 8 2 9 3 10 4, 11 5 12 6"
  })
  void joinsBlocksOfAnyOrder(
      String order, String levels, int first, int second, int third, String four, String two)
      throws IOException {
    host.unset("ak", "bk").set("layers", 2).set("ptop", 1).set("pressure_units", "hPa");
    host.set("order", order).set("levels", levels).set("gradients", "no");
    var blocks = List.of(block(first, second, third, four), block(2, 2, 1, two));
    blocks.forEach(block -> block.put("dp", block.get("T")));
    host.blocks(0, 1, blocks).assertEnds(Replies.OK, "");
    assertThat(host.shim.arrays.get("T")).containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    assertThat(host.shim.arrays.get("qv")).isEqualTo(host.shim.arrays.get("T"));
    assertThat(host.shim.arrays.get("dp")).startsWith(100, 200);
    assertThat(host.shim.arrays.get("ps")).containsExactly(800, 800, 800, 800, 400, 400);
    assertThat(host.shim.spec.levels().top()).isEqualTo(100);
    assertThat(Declared.numbers(host.shim.patch)).containsExactly(8, 1, 23, 0, 4, 5);
  }

  @Test
  void namesABlockOfAnotherShape() throws IOException {
    Map<String, Array> four = block(4, 2, 1, "1 2 3 4 5 6 7 8");
    host.blocks(0, 0, List.of(four, four));
    host.assertEnds(Replies.BAD_INPUT, "larger than its block of 2 columns; pass only those");
    host.blocks(0, 0, List.of(four, Map.of()));
    host.assertEnds(Replies.BAD_INPUT, "for some blocks, and not for all");
    host.set("order", "ki").blocks(0, 0, List.of(four, block(2, 2, 1, "1 2 3 4")));
    host.assertEnds(Replies.BAD_INPUT, "T has the shape (4, 2) in block 1, but");
  }

  @ParameterizedTest
  @CsvSource({"halo, 1", "rows, 1 2", "poles, first", "winds, C southwest"})
  void refusesWhatOnlyARectangleHas(String option, String value) throws IOException {
    host.set(option, value).assertEnds(Replies.BAD_INPUT, "'" + option + "' must be");
  }

  @Test
  void aBandWithNoHaloIsAListOfItsColumns() throws IOException {
    host.unset("column_numbers", "block_sizes").set("rows", "2 2");
    host.call(0, 1, ScriptedHost.state(6, 1)).assertEnds(Replies.OK, "");
    assertThat(Declared.numbers(host.shim.patch)).containsExactly(6, 7, 8, 9, 10, 11);
    assertThat(host.shim.arrays.get("T")).hasSize(12);
  }
}
