package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.cli.release.Build.CURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.msebudget.cli.coupling.Toolchain;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.core.testing.Command;

/** Each release's own programs, with its library and with today's, through today's sidecar. */
@EnabledOnOs(OS.LINUX)
// An export would wait for ever for a run that was rejected.
@Timeout(value = 5, unit = TimeUnit.MINUTES)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
@ParameterizedClass
@EnumSource(names = {"FORMAT_1", "FORMAT_2"})
class ReleasedProgramsTest {
  @TempDir static Path folder;
  private static final Map<Build, Toolchain> libraries = new EnumMap<>(Build.class);
  private static final Map<Build, Background> sidecars = new EnumMap<>(Build.class);
  private static TestBroker broker;

  @Parameter Build release;

  @BeforeAll
  static void start() throws Exception {
    broker = new TestBroker().withTopology();
    for (Build build : Build.values()) {
      sidecars.put(build, new Background(build.sidecar(socket(build), broker.address())));
    }
    sidecars.values().forEach(sidecar -> sidecar.await("Socket: "));
  }

  @BeforeParameterizedClassInvocation
  static void install(Build release) throws Exception {
    libraries.clear();
    for (Build build : List.of(release, CURRENT)) {
      Path own = Files.createDirectory(folder.resolve(release + "-on-" + build));
      libraries.put(build, new Toolchain(own, build.checkout(), release.checkout()));
    }
  }

  @AfterAll
  static void stop() throws Exception {
    try (TestBroker unused = broker) {
      for (Background sidecar : sidecars.values()) {
        sidecar.close();
      }
    }
  }

  private static Path socket(Build sidecar) {
    return folder.resolve(sidecar + ".sock");
  }

  private static Path export(String run) throws Exception {
    return CURRENT.export(broker.address(), run, folder.resolve(run));
  }

  private static JsonNode closedDay(String run) throws Exception {
    JsonNode summary = ResultFolders.summary(export(run));
    assertThat(summary.get("steps").asInt()).isEqualTo(48);
    assertThat(summary.at("/closure/status").asText()).isEqualTo("closed");
    return summary;
  }

  @Test
  void theFortranExampleCloses() throws Exception {
    for (Build library : libraries.keySet()) {
      String run = "example-" + release + "-" + library;
      Path host = libraries.get(library).example();
      assertThat(Command.run(Toolchain.mpirun(3, socket(CURRENT), host, run)).ok().err())
          .doesNotContain("msebudget");
      closedDay(run);
    }
  }

  /** The release's test host, which between these cases declares every convention of a model. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model-e | winds=\"B\" model_e=T patches=1,24,1,6,1,24,7,13",
        "single | winds=\"C\" kij=T single=T halo=2 compare=T patches=1,10,1,13,11,24,1,13"
      })
  void conventionsMeanWhatTheyMeant(String name, String options) throws Exception {
    Path released = play(name, release, release, options);
    for (Build library : libraries.keySet()) {
      ReleasedResults.assertKept(release, play(name, library, CURRENT, options), released);
    }
  }

  private Path play(String name, Build library, Build sidecar, String options) throws Exception {
    String run = name + "-" + release + "-" + library + "-" + sidecar;
    Path host = libraries.get(library).replay();
    ProcessBuilder ranks =
        Toolchain.mpirun(2, socket(sidecar), host, "run='" + run + "' " + options);
    assertThat(Command.run(ranks).ok().out().lines()).containsOnly("finished, lost 0");
    return export(run);
  }

  @Test
  void theCApiIsAsItWasDeclared() throws Exception {
    for (Toolchain library : libraries.values()) {
      library.shell(
          "cc -std=c11 -Werror -o c_api '"
              + Build.HOSTS.resolve("c_api.c")
              + "' $(pkg-config --cflags --libs msebudget) && ./c_api");
    }
  }

  @Test
  void theGuidesJavaProgramCompilesAndCloses() throws Exception {
    String guide = Files.readString(release.checkout().resolve("docs/coupling.md"));
    String run = "cooling-" + release;
    String source =
        guide.split("```java\n", 2)[1].split("```", 2)[0].replace("\"cooling\"", '"' + run + '"');
    Path classes = folder.resolve("classes");
    CURRENT.compile(
        classes,
        Build.HOSTS.resolve("Model.java"),
        Build.HOSTS.resolve("Ranks.java"),
        Files.writeString(folder.resolve("Cooling.java"), source));
    Command.run(CURRENT.program(classes, "Cooling", broker.address())).ok();
    assertThat(closedDay(run).at("/area_means/mse_increment_radiation/global").asDouble())
        .isCloseTo(-100, within(1e-6));
  }
}
