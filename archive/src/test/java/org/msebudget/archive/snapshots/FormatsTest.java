package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.Fixtures;
import org.msebudget.core.BadInputException;

class FormatsTest {
  @TempDir Path folder;

  private Path fixture(String name) throws IOException {
    return Files.write(folder.resolve(name), Fixtures.bytes(name));
  }

  @ParameterizedTest
  @CsvSource({
    "classic.nc, NetCDF-3",
    "cdf5.nc, CDF-5",
    "netcdf4.nc, NetCDF-4",
    "netcdf4_group.nc, NetCDF-4",
    "netcdf4_zstandard.nc, NetCDF-4",
    "netcdf4_bzip2.nc, NetCDF-4",
    "netcdf4_hdf_eos.nc, NetCDF-4",
    "superblock3.nc, superblock 3"
  })
  void readsEachFormatAndTypeAlike(String name, String format) throws IOException {
    Reading reading = Reading.of(fixture(name)).is(Reading.of(fixture("classic.nc")));
    // The files label their boundaries, and have the later one first.
    assertThat(reading.fields.get("1/1/T"))
        .containsExactly(IntStream.range(60, 90).mapToDouble(n -> 250 + n / 4.0).toArray());
    assertThat(reading.fields.get("0/0/u")[0]).isEqualTo(-30);
    assertThat(reading.fields.get("1/0/ps")[14]).isEqualTo(2 * 45_900);
    assertThat(reading.fields.get("zs")[14]).isEqualTo(240);
    assertThat(reading.spec.timeline().format(1)).isEqualTo("1999-02-30 00:20:00");
    try (SnapshotFiles files = SnapshotFiles.open(List.of(fixture(name)), ReadOptions.NONE)) {
      assertThat(files.describe()).contains(format);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic.nc", "cdf5.nc", "netcdf4.nc", "superblock3.nc"})
  void refusesAFileThatIsCutAnywhere(String name) throws IOException {
    byte[] whole = Fixtures.bytes(name);
    for (int length = 0;
        length < whole.length;
        length += length < 70 ? 1 : Math.max(1, (whole.length - length) / 20)) {
      refusal(Files.write(folder.resolve("cut.nc"), Arrays.copyOf(whole, length)))
          .as("cut to " + length)
          .contains("truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"netcdf4_unwritten.nc", "superblock3_unwritten.nc"})
  void neverReadsWhatWasNotWrittenAsZeros(String name) throws IOException {
    refusal(fixture(name)).contains("v is missing", "time index 1");
  }

  @Test
  void neverPassesOverAVariableWhoseCompressionIsNotKnown() throws IOException {
    refusal(fixture("netcdf4_szip.nc"))
        .contains("cannot read the variable 'dissipation'", "nccopy");
  }

  @Test
  void refusesChunksThatTheLibraryWouldMisplace() throws IOException {
    refusal(fixture("superblock3_growing_lat.nc")).contains("unlimited dimension", "nccopy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cdf5.nc", "netcdf4.nc", "superblock3.nc"})
  void letsNoLibrarysExceptionEscapeFromADamagedFile(String name) throws IOException {
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 100; trial++) {
      byte[] bytes = Fixtures.bytes(name);
      for (int n = 0; n < 3; n++) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      }
      Path path = Files.write(folder.resolve("damaged" + trial + ".nc"), bytes);
      try {
        assertTimeoutPreemptively(Duration.ofMinutes(1), () -> Reading.of(path));
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(path.toString());
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(10);
  }

  @Test
  void saysWhatAFileIsThatIsNotNetcdf() throws IOException {
    Path gzip = Files.write(folder.resolve("run.nc.gz"), new byte[] {0x1f, (byte) 0x8b, 8, 0});
    refusal(gzip).contains("unpack it first");
    refusal(Files.writeString(folder.resolve("a.grb"), "GRIB....", StandardCharsets.UTF_8))
        .contains("GRIB");
    refusal(folder).contains("is a directory");
    refusal(folder.resolve("absent.nc")).contains("no such file");
    refusal(Path.of("http://localhost/run.nc")).contains("only local files");
    refusal(List.of(Path.of("two\nlines.nc"))).contains("two\\u000alines.nc");
  }

  @ParameterizedTest
  @ValueSource(strings = {"netcdf4.nc", "superblock3.nc"})
  void goesByAFilesBytesAndWritesNothingBesideIt(String name) throws IOException {
    Path odd = Files.write(folder.resolve("dods:run #1?.nc.gz"), Fixtures.bytes(name));
    assertThat(Reading.of(odd).steps).containsExactly(0, 1);
    try (Stream<Path> beside = Files.list(folder)) {
      assertThat(beside).containsExactly(odd);
    }
  }
}
