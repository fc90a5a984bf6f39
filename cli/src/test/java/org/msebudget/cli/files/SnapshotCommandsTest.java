package org.msebudget.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.snapshots.testing.EmptyFile;
import org.msebudget.archive.snapshots.testing.Fixtures;
import org.msebudget.archive.snapshots.testing.MeshCase;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.cli.Main;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.testing.Command;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class SnapshotCommandsTest {
  @TempDir Path folder;

  private static void assertRefused(Command command, String... parts) {
    assertThat(command.status()).as(command.err()).isEqualTo(2);
    assertThat(command.err().lines().filter(line -> !line.startsWith("checked ")))
        .singleElement()
        .asString()
        .contains(parts);
  }

  @Test
  void checkPrintsHowAFileIsRead() {
    Path path =
        PlainCase.of(3)
            .rename("qv=wet")
            .convert("ps", 0.01, null)
            .single("T")
            .map("hfss", x -> -x)
            .write(folder.resolve("a.nc"));
    assertThat(
            Cli.run("check", path, "--var", "qv=wet", "--units", "ps=mb", "--positive", "hfss=down")
                .ok()
                .out())
        .contains(
            "a.nc (NetCDF-3)",
            "8 x 6 from 75S 0E to 75N 315E, global",
            "3 of 1800 s, from 2001-12-31 23:00:00",
            "wet [kg kg-1], 64-bit",
            "ps [mb]",
            "hfss [W m-2], 64-bit, sign changed",
            "widened",
            "3 of 3 steps");
    assertRefused(Cli.run("check", path, "--var", "qv"), "--var takes QUANTITY=VALUE");
    assertRefused(Cli.run("check", path, "--var", "qv=a", "--var", "QV=b"), "twice");
    assertRefused(Cli.run("check", path, "--var", "hfsl=wet"), "--var hfsl", "is it var.hfls?");
  }

  @Test
  void aMeshFileAndAMaskOnItGiveAreaMeansByTheModelsAreas() throws Exception {
    Cells cells = MeshCase.MESH.geometry().cells();
    ToDoubleFunction<int[]> area = at -> cells.steradians(at[0]) * (at[0] % 2 == 0 ? 1.05 : 0.95);
    Path mesh =
        MeshCase.scrip()
            .put("grid_area", "grid_size", "radians^2", area)
            .write(folder.resolve("mesh.nc"));
    TestFile run = MeshCase.unplaced(1).remove("u", "v");
    Path mask =
        new TestFile()
            .dimension("cell", 48)
            .put("two", "cell", "1", at -> at[0] < 2 ? 1 : 0)
            .write(folder.resolve("mask.nc"));
    Path recording = folder.resolve("recording");
    Path out = folder.resolve("replayed");
    Cli.run(
            "run",
            run.write(folder.resolve("a.nc")),
            "--mesh",
            mesh,
            "--no-gradients",
            "--strict",
            "--record",
            recording,
            "--out",
            folder.resolve("first"))
        .ok();
    Cli.run("replay", recording, "--mask", "pair=" + mask, "--out", out).ok();
    double first = area.applyAsDouble(new int[] {0});
    double second = area.applyAsDouble(new int[] {1});
    assertThat(ResultFolders.summary(out).at("/area_means/rad/pair").asDouble())
        .isCloseTo(
            (first * run.get("rad", 0, 0) + second * run.get("rad", 0, 1)) / (first + second),
            within(1e-9));
  }

  @Test
  void checkReadsEveryStepUnlessItIsToBeQuick() {
    Path path = PlainCase.of(3).set("qi", Double.NaN, 2, 1, 0, 0, 0).write(folder.resolve("a.nc"));
    assertRefused(
        Cli.run("check", path), path + ": qi is NaN at time index 2, boundary 1, level 0, 75S 0E");
    assertThat(Cli.run("check", "--quick", path).ok().out()).contains("1 of 3 steps");
  }

  @Test
  void filesAsAModellerHasThemGiveThePlainLayoutsResults() throws Exception {
    TestFile run = PlainCase.of(4);
    Cli.run(
            "run",
            run.write(folder.resolve("plain.nc")),
            "--out",
            folder.resolve("plain"),
            "--write-steps",
            "--strict")
        .ok();

    run.rename("T=ta qv=Q ps=pressure hfss=sensht")
        .map("sensht", x -> -x)
        .global("schemes", null)
        .reverse("lat")
        .reverse("lev")
        .reverse("ilev")
        .order(List.of("time", "lon", "lat", "lev", "boundary"))
        .select("lon", 4, 5, 6, 7, 0, 1, 2, 3)
        .map("lon", x -> x < 180 ? x : x - 360);
    Path config =
        Files.writeString(
            folder.resolve("run.conf"),
            "schemes = turbulence cloud radiation dynamics\r\n",
            StandardCharsets.UTF_16);
    Cli.run(
            "run",
            run.copy().select("time", 2, 3).write(folder.resolve("a.nc")),
            run.select("time", 0, 1).write(folder.resolve("b.nc")),
            "--config",
            config,
            "--var",
            "ps=pressure",
            "--out",
            folder.resolve("turned"),
            "--write-steps")
        .ok();
    ResultFolders.assertSameBits(folder.resolve("turned"), folder.resolve("plain"));
  }

  private static Command underSmallHeap(Object... args) throws Exception {
    return Command.run(Cli.java(List.of("-Xmx48m"), Main.class, args));
  }

  @ParameterizedTest
  @CsvSource({
    "20000, 2, 2, limit of 16384",
    "8192, 4096, 2, number of columns",
    "4, 4, 513, number of layers",
    "4096, 4096, 2, MSEBUDGET_JAVA_OPTS=-Xmx"
  })
  void refusesWhatIsTooLargeUnderASmallHeap(int columns, int rows, int layers, String cause)
      throws Exception {
    Path path = EmptyFile.write(folder.resolve("large.nc"), columns, rows, layers);
    assertRefused(
        underSmallHeap("run", path, "--out", folder.resolve("out")), path.toString(), cause);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void aQuarterDegreeGridWith137LevelsIsWithinTheLimits() throws Exception {
    Path path = EmptyFile.write(folder.resolve("era5.nc"), 1440, 721, 137);
    assertThat(underSmallHeap("check", path).ok().out())
        .contains("1440 x 721", "137, from ak and bk", "No value has been checked", "-Xmx");
  }

  @ParameterizedTest
  @CsvSource({"cdf5.nc, false, false", "netcdf4.nc, true, false", "superblock3.nc, false, true"})
  void loadsOnlyTheLibraryThatAFileNeeds(String name, boolean netcdfJava, boolean jhdf)
      throws Exception {
    Path path = Files.write(folder.resolve(name), Fixtures.bytes(name));
    Command check =
        Command.run(Cli.java(List.of("-verbose:class"), Main.class, "check", "--quick", path)).ok();
    assertThat(check.out().contains("ucar.nc2.NetcdfFile ")).isEqualTo(netcdfJava);
    assertThat(check.out().contains("io.jhdf.HdfFile ")).isEqualTo(jhdf);
    assertThat(check.err()).isEmpty();
  }
}
