package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** A real model's file after the tools that modellers use. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ModellersToolsTest {
  private static Path original;
  private static Reading plain;

  @TempDir Path folder;

  @BeforeAll
  static void readOriginal() {
    original = Outside.speedy("speedy_global.nc");
    plain = Reading.of(original);
  }

  /**
   * Runs shell commands that read {@code $IN}, and returns the files {@code out*} that they write.
   */
  private List<Path> after(String commands) throws Exception {
    Stream.of("nccopy", "ncks", "cdo", "h5repack")
        .filter(commands::contains)
        .forEach(Outside::tool);
    Outside.tool("ncap2");
    ProcessBuilder shell =
        new ProcessBuilder(Outside.tool("sh"), "-ec", commands).directory(folder.toFile());
    shell.environment().put("IN", original.toString());
    Command.run(shell).ok();
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.getFileName().toString().startsWith("out")).toList();
    }
  }

  private List<Path> afterXarray(String lines) throws Exception {
    Files.writeString(
        folder.resolve("edit.py"),
        "import os, xarray as xr\nds = xr.open_dataset(os.environ['IN']).load()\n" + lines);
    return after(Outside.python("xarray", "netCDF4", "h5netcdf", "cftime") + " edit.py");
  }

  @Test
  void readsBothFilesAsTheyAre() {
    Reading thinned = Reading.of(Outside.speedy("speedy_3day.nc"));
    assertThat(thinned.steps).hasSize(108);
    assertThat(thinned.spec.timeline()).isEqualTo(plain.spec.timeline());
    assertThat(thinned.notes + plain.notes).isEmpty();
    assertThat(plain.spec.toleranceWidened()).isFalse();
    // One is NetCDF-4, and has every third row, from the second, and every eighth column of the
    // other.
    assertThat(thinned.fields.get("2/4/T")[(7 * 16 + 5) * 12 + 3])
        .isEqualTo(plain.fields.get("2/4/T")[(7 * 48 + 16) * 96 + 24]);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nccopy -k cdf5 \"$IN\" out.nc",
        "nccopy -k nc7 -d 1 -s -c time/2,boundary/2,lev/3,lat/20,lon/50 \"$IN\" out.nc",
        "nccopy -k nc4 \"$IN\" a.nc; h5repack --low=2 --high=2 a.nc out.nc",
        "ncpdq -a -lat,-lev,-ilev \"$IN\" a.nc; ncpdq -a lon,lat,lev,boundary a.nc out.nc",
        "ncks --msa -d lon,48,95 -d lon,0,47 \"$IN\" a.nc; ncap2 -s 'where(lon>=180) lon=lon-360' a.nc out.nc",
        "ncks -5 -d time,2 \"$IN\" out_a.nc; ncks -4 -d time,0,1 \"$IN\" out_b.nc",
        "ncrename -v T,x1 -v qv,x2 -v hfls,x3 -d lev,k \"$IN\" out.nc",
        "ncap2 -s 'hfls=-hfls; hfss=-hfss; hfls@positive=\"down\"; hfss@positive=\"down\"' \"$IN\" out.nc"
      })
  void givesTheSameBitsAfterNcoAndNetcdfsTools(String commands) throws Exception {
    Reading.of(after(commands)).is(plain);
  }

  @Test
  void readsAFileForEachBoundaryAfterCdo() throws Exception {
    List<Path> files =
        after(
            """
            ncks -v ak,bk "$IN" out_levels.nc
            for b in 0 1 2 3 4; do
              ncks -O -x -v ak,bk -d boundary,$b "$IN" a.nc
              ncwa -O -a boundary a.nc b.nc
              cdo -s -f nc4 invertlat -sellonlatbox,-180,180,-90,90 b.nc out_b$b.nc
            done
            """);
    refusal(files).contains("--boundaries");
    Reading.of(files, "boundaries=b0,b1,b2,b3,b4").is(plain);
  }

  @Test
  void staysWithinTheStatedRoundingAfterPacking() throws Exception {
    Reading packed = Reading.of(after("ncpdq -P all_new \"$IN\" out.nc"));
    requireWithinStatedRounding(packed.isNear(plain, 1e-4));
  }

  private static void requireWithinStatedRounding(Reading reading) {
    Rounding stated = reading.spec.thresholds().rounding();
    assertThat(reading.distance(plain, "T"))
        .isBetween(stated.temperature() / 2, stated.temperature());
    assertThat(reading.distance(plain, "qv")).isBetween(stated.humidity() / 2, stated.humidity());
    assertThat(reading.distance(plain, "ps"))
        .isBetween(stated.surfacePressure() / 2, stated.surfacePressure());
  }

  @Test
  void staysWithinTheStatedRoundingAfterLossyCompression() throws Exception {
    requireWithinStatedRounding(
        Reading.of(
            afterXarray(
                """
                import netCDF4
                ds.drop_vars('T').to_netcdf('out.nc', encoding={
                    'qv': dict(least_significant_digit=6), 'ps': dict(dtype='float32')})
                with netCDF4.Dataset('out.nc', 'a') as out:
                    T = out.createVariable('T', 'f8', ds['T'].dims, significant_digits=16, quantize_mode='BitRound')
                    T[:] = ds['T'].values
                """)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ds.transpose('lon', 'boundary', ...).to_netcdf('out.nc', engine='h5netcdf', unlimited_dims=[])",
        "ds.assign_coords(boundary=['start', *ds.schemes.split()]).sortby('boundary').to_netcdf('out.nc')",
        "xr.concat([ds.isel(time=[n]) for n in (2, 0, 1)], 'time', data_vars='all').to_netcdf('out.nc')",
        "for n in range(3): ds.isel(time=n).to_netcdf(f'out{n}.nc', unlimited_dims=[])",
        "for name in ds.data_vars: ds[[name]].to_netcdf(f'out_{name}.nc', unlimited_dims=[])"
      })
  void givesTheSameBitsAfterXarray(String line) throws Exception {
    Reading.of(afterXarray(line)).is(plain);
  }

  @Test
  void refusesATimeMeanAsAHistoryFile() throws Exception {
    refusal(
            after(
                "ncwa -a boundary \"$IN\" a.nc; cdo -s timmean -delname,ak,bk a.nc out.nc; ncatted -a ,global,d,, out.nc"))
        .contains("ordinary history file");
  }
}
