package org.msebudget.archive.snapshots;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.BadInputException;
import org.msebudget.core.option.TextFile;
import org.msebudget.core.run.Constants;

class ConfigFileTest extends WithPlainCase {
  private Path text(String text, Charset charset) throws IOException {
    return Files.write(folder.resolve("run.conf"), text.getBytes(charset));
  }

  private Reading readWith(Path config, String... settings) {
    ReadOptions options =
        new ReadOptions(Optional.of(config), Reading.options(settings).settings());
    return Reading.of(SnapshotFiles.open(List.of(write(file)), options));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "ISO-8859-1, false"
  })
  void readsSettingsAndClientPropertiesInAnyEncoding(Charset charset, boolean marked)
      throws IOException {
    String mark = marked ? "\uFEFF" : "";
    file.global("schemes", null)
        .global("time_step_seconds", null)
        .global("latent_heat_vaporization", null)
        .remove("time", "ak", "bk")
        .rename("T=wärme");
    String config =
        """
        schemes = "turbulence=hfls+hfss cloud radiation dynamics"
        # Fortran's numbers will do.
        Time_Step_Seconds: 1800.   # half an hour
        latent_heat_vaporization = 2.501d6

        start = 2001-12-31 23:00
        calendar = 365_day
        ak = 100, 12000, 15000, 6000, 0
        bk = 0 0.05 0.35 0.75 1
        var.T = wärme
        """;
    readWith(text(mark + config.replace("\n", "\r\n"), charset)).is(plain);
    assertThat(TextFile.properties(text(mark + "a.b=pä\\\r\n  ss#1\r\nc=d\r\n", charset)))
        .isEqualTo(Map.of("a.b", "päss#1", "c", "d"));
  }

  @Test
  void optionsWinOverTheConfigFileAndThatOverAttributes() throws IOException {
    Reading reading =
        readWith(text("gravity = 9.8\ntolerance = 0.5\nunits.ps = hPa", UTF_8), "units.ps=Pa");
    assertThat(reading.spec.constants().gravity()).isEqualTo(9.8);
    assertThat(reading.spec.tolerance()).isEqualTo(0.5);
    assertThat(reading.notes).contains("gravity is '9.8' by the config file, and '9.81'");
  }

  @Test
  void takesAnyNameOfAnOptionAsAnAttributeButPassesOverAnEverydayWordsOtherMeaning() {
    file.global("cp_dry_air", null).global("cp", 1005.5).global("planet_radius", null);
    Reading reading = read(file.global("radius", "6371 km").global("lv", 2.2e6));
    assertThat(reading.spec.constants().cp()).isEqualTo(1005.5);
    assertThat(reading.spec.constants().lv()).isEqualTo(2.501e6);
    assertThat(reading.notes).contains("global attribute radius: '6371 km' is not a number");
  }

  @Test
  void assumesOnlyConstantsAndTheCalendarAndSaysSo() {
    Reading reading = read(fresh().global("cp_dry_air", null).attribute("time", "calendar", null));
    assertThat(reading.spec.constants().cp()).isEqualTo(Constants.PAPER.cp());
    assertThat(reading.notes).contains("cp = 1002.88098", "No calendar");
    refusal(write(fresh().global("schemes", null)))
        .contains("no global attribute schemes", "--config");
    refusal(write(fresh().global("time_step_seconds", null)))
        .contains("time_step_seconds", "--config");
    refusal(write(fresh().remove("time"))).contains("no time coordinate", "start =");
    refusal(write(fresh().global("planet_radius", 6371.0)))
        .contains("global attribute planet_radius");
    refusal(write(fresh().global("schemes", "a b c dynamics"))).contains("NAME=hfls");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "gravty = 9.8 | is it gravity?",
        "var.qc = x | no option 'var.qc'",
        "gravity = 9,81 | not a number",
        "time_step_seconds = 30 min | not a number",
        "time_step_seconds = 0 | must be from 0.01",
        "tolerance = -1 | positive",
        "gravity 9.8 | key = value",
        "gravity = | has no value",
        "calendar = noleap | has another value",
        "positive.hfls = sideways | up or down",
        "start = 2000-01-01 | files with no times",
        "ak = 1 2 3 | both"
      })
  void namesTheLineOfABadSetting(String line, String cause) throws IOException {
    Path config = text("calendar = julian\n" + line + "\n", UTF_8);
    assertThatThrownBy(() -> readWith(config))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(config + ", line 2", cause);
  }

  @Test
  void neverQuotesClientProperties() throws IOException {
    for (String damaged :
        List.of("password=hunter2\\u12", "password=hunter2\0", "\u00ff\u00fehunter2")) {
      Path path = text(damaged, ISO_8859_1);
      assertThatThrownBy(() -> TextFile.properties(path))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(path.toString())
          .hasMessageNotContaining("hunter")
          .hasNoCause();
    }
  }
}
