package org.msebudget.archive.netcdf;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.archive.snapshots.testing.Fixtures;
import org.msebudget.core.BadInputException;

/** Goes beneath Dataset, which would turn any of the parser's own faults into a refusal. */
class ClassicFormatFuzzTest {
  @TempDir static Path folder;

  static Stream<Arguments> seeds() {
    return Stream.of("cdf5.nc", "classic.nc")
        .map(name -> Arguments.of((Object) Fixtures.bytes(name)));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "15s")
  void aHeaderIsRefusedOrAllItsDataCanBeRead(byte[] bytes) throws IOException {
    try (FileChannel channel = FileChannel.open(Files.write(folder.resolve("fuzzed.nc"), bytes))) {
      ClassicFormat format;
      try {
        format = new ClassicFormat(channel);
      } catch (BadInputException | EOFException refused) {
        return;
      }
      for (Variable variable : format.variables()) {
        assertThat(variable.size()).isLessThanOrEqualTo(bytes.length);
        if (variable.size() > 0) {
          int[] shape = variable.dimensions().stream().mapToInt(d -> (int) d.length()).toArray();
          assertThat(format.read(variable, new int[shape.length], shape))
              .hasSize((int) variable.size());
        }
      }
    }
  }
}
