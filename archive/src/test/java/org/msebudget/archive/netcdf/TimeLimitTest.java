package org.msebudget.archive.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.Fixtures;
import org.msebudget.core.BadInputException;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class TimeLimitTest {
  /** A global heap whose first object has the size -16, so that it is its own successor. */
  @Test
  void refusesAFileThatSendsTheLibraryRoundInCircles(@TempDir Path folder) throws Exception {
    byte[] bytes = Fixtures.bytes("netcdf4.nc");
    int heap = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("GCOL");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putLong(heap + 24, 0xFFFFFFF0L);
    Path path = Files.write(folder.resolve("circles.nc"), bytes);
    try (OpenFiles files = new OpenFiles(Duration.ofMillis(500))) {
      assertThatThrownBy(() -> files.open(path))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("circles.nc", "had not finished", "damaged");
    }
  }

  @Test
  void waitsLongerForAFileThanItWorksOnIt(@TempDir Path folder) throws Exception {
    Path path = Files.write(folder.resolve("slow.nc"), Fixtures.bytes("netcdf4.nc"));
    try (Format opened = new CdmFormat(path)) {
      List<Variable> variables = opened.variables();
      Format slow =
          new TimeLimitedFormat(
              () -> {
                Thread.sleep(500);
                return opened;
              },
              Duration.ofMillis(200));
      assertThat(slow.variables()).hasSameSizeAs(variables);
      Callable<Format> stuck =
          () -> {
            Thread.sleep(Long.MAX_VALUE);
            return opened;
          };
      assertThatThrownBy(() -> new TimeLimitedFormat(stuck, Duration.ofMillis(2)))
          .hasMessageContaining("had not finished");
    }
  }
}
