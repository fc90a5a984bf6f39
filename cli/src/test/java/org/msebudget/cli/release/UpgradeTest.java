package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.cli.release.Build.CURRENT;
import static org.msebudget.cli.release.Build.RELEASED;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.coupling.Toolchain;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.core.testing.Command;

/**
 * The release's {@code serve} is killed with runs in the middle of a day, a month and a year, and
 * today's takes over its folder and port.
 *
 * <p>Each kind of run is there four times. KIND-released is whole before the kill. KIND-fed is fed
 * to its end by the release's publisher. KIND-continued is taken up by today's, from a checkpoint
 * some steps back. KIND-current has nothing of the release in it, and gives the new terms.
 */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class UpgradeTest {
  @TempDir static Path folder;
  private static final List<Background> processes = new ArrayList<>();
  private static int port;
  private static Background serve;

  @BeforeAll
  static void upgradeInMidRun() throws Exception {
    new Toolchain(folder, RELEASED.checkout(), RELEASED.checkout())
        .shell(
            "gfortran -o job '"
                + Build.HOSTS.resolve("job.f90")
                + "' $(pkg-config --cflags --libs msebudget-fortran)");
    RELEASED.compile(Build.HOSTS.resolve("Model.java"), folder.resolve("classes"));
    port = EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);

    serve(RELEASED);
    Background model = feedTheRelease();
    for (String kind : List.of("columns", "compare", "fortran", "files")) {
      RELEASED.export(broker(), kind + "-released", folder.resolve(kind + "-released"));
    }
    awaitHalfJoinedSteps(new Page(serve));
    serve.kill();

    serve(CURRENT);
    Files.createFile(folder.resolve("upgraded"));
    assertThat(model.finish()).as(model.output()).isZero();
  }

  /** Returns the Java model, which waits in mid-step for the upgrade. */
  private static Background feedTheRelease() throws Exception {
    Background sidecar = start(RELEASED.sidecar(folder.resolve("RELEASED"), broker()));
    List<String> actions = new ArrayList<>();
    for (String kind : List.of("columns", "compare")) {
      actions.addAll(
          List.of(kind + "-released:0:end", kind + "-fed:0:10", kind + "-continued:0:10"));
    }
    actions.addAll(
        List.of("wait:" + folder.resolve("upgraded"), "columns-fed:on", "compare-fed:on"));
    Background model = start(model(RELEASED, actions));
    publish(RELEASED, "files-released", 0, 8);
    publish(RELEASED, "files-fed", 0, 4);
    publish(RELEASED, "files-continued", 0, 4);
    sidecar.await("Socket: ");
    job(RELEASED, "fortran-released", 0, 19);
    job(RELEASED, "fortran-fed", 0, 9);
    job(RELEASED, "fortran-continued", 0, 9);
    model.await("waiting");
    return model;
  }

  private static void awaitHalfJoinedSteps(Page page) {
    Eventually.until(
        "four runs with a step that only one patch has done, and no lag",
        () -> {
          List<String> lines = page.get("/metrics").lines().toList();
          return lines.contains("msebudget_lag_records 0.0")
              && lines.stream().filter(l -> l.matches("msebudget_waiting_joins.* 1.0")).count()
                  == 4;
        });
  }

  @AfterAll
  static void killAll() throws Exception {
    for (Background process : processes) {
      process.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"columns", "compare"})
  void aJavaModelGoesOnWithEitherShim(String kind) throws Exception {
    Command.run(model(CURRENT, List.of(kind + "-continued:7:end", kind + "-current:0:end"))).ok();
    assertUndisturbed(kind);
  }

  @Test
  void aHostLinkedWithTheReleaseGoesOnThroughEitherSidecar() throws Exception {
    start(CURRENT.sidecar(folder.resolve("CURRENT"), broker())).await("Socket: ");
    job(RELEASED, "fortran-fed", 10, 19);
    job(CURRENT, "fortran-continued", 7, 19);
    job(CURRENT, "fortran-current", 0, 19);
    assertUndisturbed("fortran");
  }

  @Test
  void aRunOfFilesGoesOnWithEitherPublish() throws Exception {
    publish(RELEASED, "files-fed", 4, 8);
    publish(CURRENT, "files-continued", 3, 8);
    publish(CURRENT, "files-current", 0, 8);
    assertUndisturbed("files");
  }

  private static void assertUndisturbed(String kind) throws Exception {
    Path released = folder.resolve(kind + "-released");
    Path current = results(kind + "-current", released);
    for (String fate : List.of("-released", "-fed", "-continued")) {
      Path out = results(kind + fate, released);
      ReleasedResults.assertNewTermsRightOrMissing(out, current, released);
      JsonNode records = ResultFolders.summary(out).get("records");
      assertThat(records.get("repeated").asLong() > 0)
          .as("%s has repeats: %s", kind + fate, records)
          .isEqualTo(fate.equals("-continued"));
      assertThat(records.get("conflicting").asLong() + records.get("rejected").asLong())
          .as("%s: %s", kind + fate, records)
          .isZero();
    }
  }

  /** Exports a run by today's code once its last job is done, and holds it to the release's. */
  private static Path results(String run, Path released) throws Exception {
    String steps = ResultFolders.summary(released).get("steps").asText();
    String done = "(?sm).*^" + run + " +ended +\\S+ +" + steps + " .*";
    String[] listed = {""};
    try {
      Eventually.until(
          run + " to end",
          () -> {
            listed[0] = CURRENT.run("runs", "--bootstrap-server", broker()).out();
            return listed[0].matches(done) || !serve.isAlive();
          });
    } catch (ConditionTimeoutException e) {
      throw new AssertionError(listed[0] + serve.output(), e);
    }
    assertThat(listed[0]).as("after %s", serve.output()).matches(done);
    Path out = CURRENT.export(broker(), run, folder.resolve("now").resolve(run));
    ReleasedResults.assertKept(out, released);
    return out;
  }

  private static String broker() {
    return EmbeddedBroker.LOOPBACK + ":" + port;
  }

  private static Background start(ProcessBuilder builder) throws Exception {
    Background started = new Background(builder);
    processes.add(started);
    return started;
  }

  private static void serve(Build build) throws Exception {
    Path data = folder.resolve("data");
    serve =
        start(build.process("serve", "--data-dir", data, "--broker-port", port, "--http-port", 0));
    serve.await("Broker: ");
  }

  private static ProcessBuilder model(Build build, List<String> actions) throws Exception {
    List<Object> words = new ArrayList<>(List.of(broker(), folder.resolve("spool-" + build)));
    words.addAll(actions);
    return build.program(folder.resolve("classes"), "Model", words.toArray());
  }

  private static void job(Build sidecar, String run, int first, int last) throws Exception {
    ProcessBuilder job = new ProcessBuilder("" + folder.resolve("job"), run, "" + first, "" + last);
    job.environment().put("MSEBUDGET_SOCKET", folder.resolve(sidecar.name()).toString());
    Command.run(job).ok();
  }

  private static void publish(Build build, String run, int first, int end) throws Exception {
    Path file =
        PlainCase.of(end)
            .select("time", IntStream.range(first, end).toArray())
            .write(folder.resolve(run + first + ".nc"));
    build.run("publish", file, "--run", run, "--bootstrap-server", broker());
  }
}
