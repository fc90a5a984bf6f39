package org.msebudget.cli.release;

import static org.msebudget.cli.release.Build.CURRENT;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.core.testing.Outside;

/** The same files through a release's {@code run} and today's. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ReleasedTermsTest {
  @TempDir Path folder;

  private Path run(Build build, Path input, String... options) throws Exception {
    Path out = folder.resolve(build.name());
    List<Object> words = new ArrayList<>(List.of("run", input, "--out", out, "--write-steps"));
    words.addAll(List.of(options));
    build.run(words.toArray());
    return out;
  }

  private void assertSameAsBothReleases(Path input, String... options) throws Exception {
    Path today = run(CURRENT, input, options);
    for (Build release : List.of(Build.FORMAT_1, Build.FORMAT_2)) {
      ReleasedResults.assertKept(release, today, run(release, input, options));
    }
  }

  @Test
  void speedyOnTheGlobeWithTheConventionalEstimates() throws Exception {
    assertSameAsBothReleases(Outside.speedy("speedy_global.nc"), "--compare");
  }

  @Test
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  void speedyOverThreeDays() throws Exception {
    assertSameAsBothReleases(Outside.speedy("speedy_3day.nc"));
  }

  @Test
  void aMadeRunWithIceSnowAndAMountain() throws Exception {
    assertSameAsBothReleases(PlainCase.of(52).write(folder.resolve("made.nc")), "--compare");
  }

  /** With speedy_global, these are all the real models' files that format 2 reads. */
  @ParameterizedTest
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  @ValueSource(strings = {"speedy_3day", "isca_frierson", "mitgcm_cs32", "plasim"})
  void realModelsHaveTheBitsOfFormat2(String name) throws Exception {
    Path input = Outside.speedy(name + ".nc");
    ReleasedResults.assertValuesKept(
        Build.FORMAT_2, run(CURRENT, input), run(Build.FORMAT_2, input));
  }
}
