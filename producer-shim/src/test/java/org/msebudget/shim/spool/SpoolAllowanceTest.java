package org.msebudget.shim.spool;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolAllowanceTest {
  @Test
  void itBindsOnlyASpoolWithinTheDataFolderAndOnlyUntilItIsLifted(@TempDir Path data)
      throws Exception {
    SpoolAllowance.set(data, OptionalLong.of(30 << 20));
    assertThat(SpoolAllowance.of(data.resolve("spool/node"))).isEqualTo(30 << 20);
    assertThat(SpoolAllowance.of(data.resolveSibling("other/node"))).isEqualTo(Long.MAX_VALUE);
    SpoolAllowance.set(data, OptionalLong.empty());
    assertThat(SpoolAllowance.of(data.resolve("spool/node"))).isEqualTo(Long.MAX_VALUE);
  }
}
