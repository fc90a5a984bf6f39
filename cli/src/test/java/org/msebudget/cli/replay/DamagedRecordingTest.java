package org.msebudget.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.recording.Recording;

class DamagedRecordingTest {
  @TempDir Path folder;

  @Test
  void anyFlippedBitOrCutAfterTheHeaderIsFound() throws Exception {
    Path fixture = ReleasedDataTest.FIXTURES.resolve("recording");
    Files.copy(fixture.resolve("runs.avro"), folder.resolve("runs.avro"));
    byte[] sound = Files.readAllBytes(fixture.resolve("snapshots-0.avro"));
    Path file = Files.write(folder.resolve("snapshots-0.avro"), sound);
    assertThat(new Recording(folder, step -> {}).damage()).isEmpty();

    // Each block ends in the same 16 bytes. Its count and size follow them, and are not under its
    // checksum.
    int[] blocks =
        IntStream.range(16, sound.length)
            .filter(at -> Arrays.equals(sound, at - 16, at, sound, sound.length - 16, sound.length))
            .toArray();
    Random random = new Random(5);
    for (int trial = 0; trial < 300; trial++) {
      int block = blocks[random.nextInt(blocks.length)];
      int at = trial % 2 == 0 ? block + random.nextInt(4) : random.nextInt(blocks[0], sound.length);
      byte[] broken = trial % 3 == 0 ? Arrays.copyOf(sound, at) : sound.clone();
      if (trial % 3 != 0) {
        broken[at] ^= (byte) (1 << random.nextInt(8));
      }
      Files.write(file, broken);
      assertThat(new Recording(folder, step -> {}).damage())
          .as("trial %d at byte %d", trial, at)
          .hasValueSatisfying(
              damage -> assertThat(damage.message()).contains("snapshots-0.avro", "from byte "));
    }
  }
}
