package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.shim.Shim;

/** Years of five to eight digits, from a host and from files, through the routes and the export. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class LongYearsTest {
  private static final String DAYS_BY_XARRAY =
      """
      import sys, xarray
      for path in sys.argv[1:]:
          print(*(f"{t.year}-{t.month}-{t.day}" for t in xarray.open_dataset(path, use_cftime=True).time.values))
      """;

  @TempDir Path folder;
  private String page;

  private byte[] get(String path) throws Exception {
    try (InputStream in = URI.create(page + "api/v1/runs/" + path).toURL().openStream()) {
      return in.readAllBytes();
    }
  }

  private JsonNode json(String path) throws Exception {
    return new ObjectMapper().readTree(get(path));
  }

  /** Four steps of a day each. */
  private Path host(String broker, String id, String start, long firstStep) {
    Specs specs = new Specs();
    specs.id = id;
    specs.start = start;
    specs.stepSeconds = 86_400;
    try (Shim shim = Shim.connect(broker);
        ToyHost host = new ToyHost(shim, new ToyRun(specs.build(), 1))) {
      host.steps(firstStep, firstStep + 4);
    }
    return ToyHost.export(broker, id, folder.resolve(id)).resolve("daily.nc");
  }

  @Test
  void windowsAreListedInOrderAndTheFilesHaveTheirDates() throws Exception {
    String python = Outside.python("xarray", "cftime");
    String cdo = Outside.tool("cdo");
    try (Background serve =
        new Background(
            Cli.process("serve", "--data-dir", folder, "--broker-port=0", "--http-port=0"))) {
      page = serve.await("Page: +(http\\S+/)");
      String broker = serve.await("Broker: +(\\S+:\\d+)\\s");

      Path five = host(broker, "five", "9999-12-30", 0);
      assertThat(json("five/windows").get("year").toString()).isEqualTo("[\"9999\",\"10000\"]");
      assertThat(json("five/maps?at=10000-DJF&fields=mse_tendency").get("steps").asInt())
          .isEqualTo(4);

      Path seven = host(broker, "seven", "2000-12-30", 365L * (999_999 - 2000));
      assertThat(json("seven/windows").get("month").toString())
          .isEqualTo("[\"999999-12\",\"1000000-01\"]");
      assertThat(json("seven/maps?at=1000000-01-02&fields=mse_tendency").get("steps").asInt())
          .isOne();
      assertThat(json("seven/days?row=0&col=0&fields=mse_tendency").toString())
          .contains("1000000-01-02");
      assertThat(get("seven/files/daily.nc")).hasSize((int) Files.size(seven));

      Path file =
          PlainCase.of(4)
              .attribute("time", "units", "seconds since 55000000-12-31")
              .write(folder.resolve("eocene.nc"));
      Cli.run("publish", file, "--run=eight", "--bootstrap-server", broker).ok();
      Path eight = ToyHost.export(broker, "eight", folder.resolve("eight")).resolve("daily.nc");

      assertThat(Command.run(python, "-c", DAYS_BY_XARRAY, five, seven, eight).ok().out().lines())
          .containsExactly(
              "9999-12-30 9999-12-31 10000-1-1 10000-1-2",
              "999999-12-30 999999-12-31 1000000-1-1 1000000-1-2",
              "55000000-12-31 55000001-1-1");
      assertThat(Command.run(cdo, "-s", "showdate", five).ok().out()).contains("10000-01-02");
    }
  }
}
