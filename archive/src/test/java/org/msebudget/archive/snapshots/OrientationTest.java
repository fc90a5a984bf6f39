package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.mesh.Geometry;

class OrientationTest extends WithPlainCase {
  private static TestFile fromDateLine(TestFile file) {
    return file.select("lon", 4, 5, 6, 7, 0, 1, 2, 3).map("lon", x -> x >= 180 ? x - 360 : x);
  }

  @Test
  void anyOrderOfDimensionsAndOfTheirValuesGivesThePlainLayout() {
    Random random = new Random(6);
    List<String> order = new ArrayList<>(List.of("time", "boundary", "lev", "lat", "lon"));
    for (int trial = 0; trial < 24; trial++) {
      TestFile turned = fresh().put("boundary", "boundary", null, at -> at[0]);
      int shift = random.nextInt(8);
      turned.select("lon", IntStream.range(0, 8).map(n -> (n + shift) % 8).toArray());
      turned.map("lon", random.nextBoolean() ? x -> x : x -> x >= 180 ? x - 360 : x);
      order.stream()
          .filter(dimension -> random.nextBoolean())
          .forEach(
              dimension ->
                  (dimension.equals("lev") ? turned.reverse("ilev") : turned).reverse(dimension));
      Collections.shuffle(order, random);
      read(turned.order(order)).is(plain);
    }
  }

  @Test
  void namesAPlaceAsTheFileCountsItsLevels() {
    refusal(
            write(
                fromDateLine(file.set("T", Double.NaN, 0, 0, 3, 0, 1))
                    .reverse("lat")
                    .reverse("lev")
                    .reverse("ilev")))
        .contains("level 0, 75S 45E");
  }

  @Test
  void noticesLayersThatRunAgainstTheirInterfaces() {
    Path path = write(file.reverse("lev"));
    refusal(path).contains("upside down", "--levels bottom-first");
    Reading.of(path, "levels=bottom-first").is(plain);
    read(fresh().put("lev", "lev", "hPa", at -> 100 + 250 * at[0]).reverse("lev")).is(plain);
    read(fresh()
            .put("lev", "lev", "1", at -> at[0])
            .attribute("lev", "positive", "down")
            .reverse("ilev"))
        .is(plain);
  }

  @Test
  void keepsARegionAcrossGreenwichInOnePiece() {
    Reading region = read(file.select("lon", 7, 0, 1));
    assertThat(region.spec.grid().longitudes()).containsExactly(-45, 0, 45);
    read(file.map("lon", x -> x > 180 ? x - 360 : x)).is(region);
  }

  @Test
  void refusesGridsThatItCannotUse() {
    refusal(write(fresh().select("lat", 0, 2, 1))).contains("lat must increase or decrease");
    refusal(write(fresh().select("lon", 0, 2, 1, 3, 4, 5, 6, 7))).contains("lon must increase");
    refusal(write(fresh().remove("lat"))).contains("no coordinate variable", "--var lat=");
    refusal(
            write(
                fresh()
                    .dimension("slat", 5)
                    .put("slat", "slat", "degrees_north", at -> -60 + 30 * at[0])
                    .put("u", "time boundary lev slat lon", "m/s", at -> 1)))
        .contains("u(", "staggered");
    refusal(write(fresh().slice("lon", 0).rename("lat=ncol").rename("ncol=cell")))
        .contains("--mesh");
  }

  @Test
  void asksWhichIsWhichWhereDimensionsDoNotSay() {
    assertThat(read(fresh().rename("boundary=record lev=k")).is(plain).notes)
        .contains("'record' is taken for the boundaries");
    Path path =
        write(
            file.select("boundary", 0, 1, 2, 4)
                .rename("boundary=n lev=k")
                .remove("rad")
                .global("schemes", "turbulence cloud dynamics"));
    refusal(path).contains("--var boundary=n");
    assertThat(Reading.of(path, "var.boundary=n").fields.get("1/3/T"))
        .isEqualTo(plain.fields.get("1/4/T"));
  }

  private static double[] mask(Path path, String variable, Grid grid) {
    return MaskFile.read(path, variable, grid, Geometry.of(grid).cells());
  }

  @Test
  void turnsAMaskLikeTheRun() {
    Grid grid = plain.spec.grid();
    double[] land = plain.fields.get("sftlf");
    Path path = write(fromDateLine(file).reverse("lat").order(List.of("lon", "lat")));
    assertThat(mask(path, "sftlf", grid)).isEqualTo(land);
    assertThatThrownBy(() -> mask(path, null, grid)).hasMessageContaining("name the one");
    assertThatThrownBy(() -> mask(path, "zs", grid)).hasMessageContaining("must be from 0 to 1");
    assertThatThrownBy(() -> mask(path, "pr", grid)).hasMessageContaining("one value for each");

    Path percent =
        write(
            fresh()
                .keep("lat", "lon")
                .put("box", "lat lon", "%", at -> at[0] == 0 && at[1] == 1 ? 50 : Double.NaN));
    Grid other =
        new Grid(
            new double[] {75, 45, 15, -15, -45, -75},
            IntStream.range(-4, 4).mapToDouble(n -> 45 * n).toArray());
    double[] expected = new double[48];
    expected[5 * 8 + 5] = 0.5;
    assertThat(mask(percent, null, other)).isEqualTo(expected);
    assertThatThrownBy(() -> mask(percent, null, new Grid(new double[] {0, 1}, grid.longitudes())))
        .hasMessageContaining("but the run's is 8 x 2");
  }
}
