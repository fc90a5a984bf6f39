package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.core.testing.Outside;

/** Every released flag, route, metric, variable and key is still there. Others may be added. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ReleasedNamesTest {
  @TempDir Path folder;

  private static Path list(Build release) {
    return Outside.root()
        .resolve("cli/src/test/resources/released/" + release.format() + "/names.tsv");
  }

  private static List<String> lacking(NameList wanted, NameList found) {
    List<String> entries = new ArrayList<>(wanted.entries());
    entries.removeAll(found.entries());
    return entries;
  }

  @Test
  void noneIsGone() throws Exception {
    NameList today = NameList.of(Build.CURRENT, folder);
    for (Build release : List.of(Build.FORMAT_1, Build.FORMAT_2)) {
      NameList released = NameList.read(list(release));
      assertThat(released.entries()).hasSizeGreaterThan(1000);
      assertThat(lacking(released, today)).as("gone since %s", release).isEmpty();
    }
  }

  /** So that a name cannot be dropped by editing the list. -Dmsebudget.keepNames=true writes it. */
  @Test
  void theListHasAllThatTheLastReleaseGives() throws Exception {
    Build release = Build.FORMAT_2;
    NameList released = NameList.of(release, folder);
    if (Boolean.getBoolean("msebudget.keepNames")) {
      released.write(list(release));
    }
    assertThat(lacking(released, NameList.read(list(release))))
        .as("not in %s", list(release))
        .isEmpty();
  }
}
