package org.msebudget.cli.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class SizesTest {
  @Test
  void sizesAreReadAsDuReadsThem() {
    assertThat(Sizes.parse("--x", "20G")).isEqualTo(20L << 30);
    assertThat(Sizes.parse("--x", "1.5 tib")).isEqualTo(3L << 39);
    assertThat(Sizes.parse("--x", "500MB")).isEqualTo(500_000_000);
    assertThat(Sizes.parse("--x", "4096")).isEqualTo(4096);
    assertThat(Sizes.parse("--x", "999999999999999T")).isPositive();
    for (String bad : List.of("", "G", "-1G", "1,5G", "20 gigs", "1e9")) {
      assertThatThrownBy(() -> Sizes.parse("--x", bad)).hasMessageContainingAll("--x", "20G");
    }
  }
}
