package org.msebudget.cli.release;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.core.testing.Outside;

/** The same files through the release's {@code run} and today's. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ReleasedTermsTest {
  @TempDir Path folder;

  private void assertSameTerms(Path input, String... options) throws Exception {
    for (Build build : Build.values()) {
      List<Object> words =
          new ArrayList<>(
              List.of("run", input, "--out", folder.resolve(build.name()), "--write-steps"));
      words.addAll(List.of(options));
      build.run(words.toArray());
    }
    ReleasedResults.assertKept(folder.resolve("CURRENT"), folder.resolve("RELEASED"));
  }

  @Test
  void speedyOnTheGlobeWithTheConventionalEstimates() throws Exception {
    assertSameTerms(Outside.speedy("speedy_global.nc"), "--compare");
  }

  @Test
  void speedyOverThreeDays() throws Exception {
    assertSameTerms(Outside.speedy("speedy_3day.nc"));
  }

  @Test
  void aMadeRunWithIceSnowAndAMountain() throws Exception {
    assertSameTerms(PlainCase.of(52).write(folder.resolve("made.nc")), "--compare");
  }
}
