package org.msebudget.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingInt;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.msebudget.core.grid.Tile;

class PlacementTest {
  @Test
  void aKeyHasTheHashThatKafkasProducerGivesIt() {
    String text = "amip/00ff3c9a7e5d1b24/12,0,12,144é";
    for (int length = 0; length <= text.length(); length++) {
      String key = text.substring(0, length);
      assertThat(Placement.hash(key))
          .isEqualTo(Utils.toPositive(Utils.murmur2(key.getBytes(UTF_8))));
    }
  }

  @Test
  void partitionsGetEqualSharesOfTheColumnsToWithinOneTile() {
    for (Tile grid : List.of(new Tile(0, 0, 48, 96), new Tile(0, 0, 90, 144))) {
      for (int[] size : new int[][] {{12, 144}, {9, 144}, {24, 48}, {7, 13}, {90, 12}}) {
        List<Tile> tiles = grid.split(size[0], size[1]);
        Map<Integer, Integer> columns =
            tiles.stream()
                .collect(groupingBy(t -> Placement.share(grid, t, 4), summingInt(Tile::size)));
        int largest = tiles.stream().mapToInt(Tile::size).max().orElseThrow();
        assertThat(columns).containsOnlyKeys(0, 1, 2, 3);
        assertThat(columns.values())
            .allSatisfy(
                n -> assertThat(Math.abs(n - grid.size() / 4)).isLessThanOrEqualTo(largest));
      }
    }
  }
}
