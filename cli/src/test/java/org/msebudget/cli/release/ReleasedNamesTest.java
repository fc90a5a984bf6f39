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
  private static final Path LIST =
      Outside.root().resolve("cli/src/test/resources/released/1/names.tsv");

  @TempDir Path folder;

  private static List<String> lacking(NameList wanted, NameList found) {
    List<String> entries = new ArrayList<>(wanted.entries());
    entries.removeAll(found.entries());
    return entries;
  }

  @Test
  void noneIsGone() throws Exception {
    NameList released = NameList.read(LIST);
    assertThat(released.entries()).hasSizeGreaterThan(1000);
    assertThat(lacking(released, NameList.of(Build.CURRENT, folder))).as("gone").isEmpty();
  }

  /** So that a name cannot be dropped by editing the list. -Dmsebudget.keepNames=true writes it. */
  @Test
  void theListHasAllThatTheReleaseGives() throws Exception {
    NameList released = NameList.of(Build.RELEASED, folder);
    if (Boolean.getBoolean("msebudget.keepNames")) {
      released.write(LIST);
    }
    assertThat(lacking(released, NameList.read(LIST))).as("not in %s", LIST).isEmpty();
  }
}
