package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.testing.Outside;

/** The files of ../shared/cases that are plain.nc in another form, or that must not pass for it. */
class SharedCasesTest {
  static List<Path> files(String glob) throws IOException {
    Path folder = Outside.shared("cases");
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(
              f -> folder.getFileSystem().getPathMatcher("glob:" + glob).matches(f.getFileName()))
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xarray_concat_boundaries.nc",
        "gfdl.nc",
        "ufs_ak_in_attributes.nc",
        "era5_lnsp.nc",
        "cmip_cnrm_bounds_transposed.nc",
        "cdo_cmip_?.nc",
        "time_zone.nc",
        "zstandard.nc",
        "cam_instant_and_mean_files_h0?.nc"
      })
  void readsAsThePlainFile(String glob) throws IOException {
    Reading plain = Reading.of(files("plain.nc"));
    Reading other = Reading.of(files(glob), "accumulated=true");
    assertThat(other.spec.timeline().format(0)).isEqualTo(plain.spec.timeline().format(0));
    assertThat(other.spec.grid()).isEqualTo(plain.spec.grid());
    assertThat(other.spec.levels().ak()).containsExactly(plain.spec.levels().ak(), within(1e-9));
    assertThat(other.spec.levels().bk()).containsExactly(plain.spec.levels().bk());
    plain.fields.forEach(
        (key, values) ->
            assertThat(other.fields.get(key))
                .as(key)
                .containsExactly(
                    values,
                    within(
                        (key.equals("sftlf") ? 1e-7 : 1e-13)
                            * Arrays.stream(values).map(Math::abs).max().orElseThrow())));
  }

  @ParameterizedTest
  @CsvSource({
    "pressure_levels.nc, on pressure levels",
    "outside_valid_range.nc, hfls is missing",
    "rotated_pole.nc, rotated pole"
  })
  void isRefused(String name, String cause) throws IOException {
    refusal(files(name)).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "dry_mixing_ratio.nc, long_name calls it a mixing ratio",
    "states_are_means.nc, time means are not snapshots",
    "totals_since_start.nc, grow from step to step",
    "fms_no_calendar.nc, no calendar",
    "ncks_top_cut.nc, 'top is at 50 hPa, so layers may be cut off'"
  })
  void isNoted(String name, String note) throws IOException {
    assertThat(Reading.of(files(name), "accumulated=true").notes).contains(note);
  }

  @Test
  void notesRegridding() throws IOException {
    ReadOptions config = new ReadOptions(Optional.of(files("regridded.conf").get(0)), Map.of());
    assertThat(Reading.of(SnapshotFiles.open(files("regridded_?.nc"), config)).notes)
        .contains("regridding (remapcon)");
  }
}
