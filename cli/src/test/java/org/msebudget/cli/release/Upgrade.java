package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.cli.release.Build.CURRENT;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.coupling.Toolchain;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.core.testing.Command;
import org.msebudget.schemas.Cluster;

/**
 * A release's {@code serve} is killed with runs in the middle of a day, a month and a year, and
 * today's takes over its folder and port.
 *
 * <p>Each kind of run is there four times. KIND-released is whole before the kill. KIND-fed is fed
 * to its end by the release's publisher. KIND-continued is taken up by today's, from a checkpoint
 * some steps back. KIND-current has nothing of the release in it, and gives the new terms.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class Upgrade {
  final Build release;
  private final String program;
  private final List<String> kinds;
  private final List<Background> processes = new ArrayList<>();
  Path folder;
  private int port;
  private Background serve;
  private Page page;

  /** {@code program} is the class of the Java model, which has these kinds of run. */
  Upgrade(Build release, String program, String... kinds) {
    this.release = release;
    this.program = program;
    this.kinds = List.of(kinds);
  }

  /** Called when the Java model's KIND-fed runs have stopped in step 7. */
  void atTheFirstStop() throws Exception {}

  /** Called when those and KIND-continued have stopped in step 10, just before the kill. */
  void atTheSecondStop() throws Exception {}

  /** Called between the kill and the start of today's {@code serve}. */
  void whileServeIsAway() throws Exception {}

  @BeforeAll
  void upgradeInMidRun(@TempDir Path temporary) throws Exception {
    folder = temporary;
    new Toolchain(folder, release.checkout(), release.checkout())
        .shell(
            "gfortran -o job '"
                + Build.HOSTS.resolve("job.f90")
                + "' $(pkg-config --cflags --libs msebudget-fortran)");
    release.compile(
        folder.resolve("classes"),
        Stream.of("Model", program, "Decoder")
            .map(name -> Build.HOSTS.resolve(name + ".java"))
            .toArray(Path[]::new));
    port = EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);

    serve(release);
    List<String> actions = new ArrayList<>(forEachKind("-released:0:end", "-fed:0:7"));
    actions.add("wait:" + folder.resolve("go-on"));
    actions.addAll(forEachKind("-fed:on:10", "-continued:0:10"));
    actions.add("wait:" + folder.resolve("upgraded"));
    actions.addAll(forEachKind("-fed:on"));
    Background model = start(model(release, "spool-" + release, actions));
    feedFilesAndFortran();
    awaitStops(model, 7, "-fed");
    for (String kind : Stream.concat(kinds.stream(), Stream.of("fortran", "files")).toList()) {
      release.export(broker(), kind + "-released", released(kind));
    }
    atTheFirstStop();
    Files.createFile(folder.resolve("go-on"));
    awaitStops(model, 10, "-fed", "-continued");
    atTheSecondStop();
    serve.kill();
    whileServeIsAway();

    serve(CURRENT);
    Files.createFile(folder.resolve("upgraded"));
    assertThat(model.finish()).as(model.output()).isZero();
  }

  private void feedFilesAndFortran() throws Exception {
    Background sidecar = start(release.sidecar(folder.resolve(release.name()), broker()));
    publish(release, "files-released", 0, 8);
    publish(release, "files-fed", 0, 4);
    publish(release, "files-continued", 0, 4);
    sidecar.await("Socket: ");
    job(release, "fortran-released", 0, 19);
    job(release, "fortran-fed", 0, 9);
    job(release, "fortran-continued", 0, 9);
  }

  /** Waits until the topology has all that the runs sent before they stopped within a step. */
  private void awaitStops(Background model, int step, String... fates) {
    Eventually.until(
        "runs with step " + step + " half joined, and no lag",
        () -> {
          assertThat(model.isAlive()).as(model.output()).isTrue();
          List<String> lines = page.get("/metrics").lines().toList();
          return lines.contains("msebudget_lag_records 0.0")
              && forEachKind(fates).stream().allMatch(run -> hasStopped(run, step, lines));
        });
  }

  /** The kind mesh has one patch, which finishes its step. */
  private static boolean hasStopped(String run, int step, List<String> metrics) {
    int waiting = run.startsWith("mesh-") ? 0 : 1;
    String sample = "msebudget_%s{run=\"" + run + "\"} %d.0";
    return metrics.contains(sample.formatted("waiting_joins", waiting))
        && metrics.contains(sample.formatted("steps_done_total", step + 1 - waiting));
  }

  @AfterAll
  void killAll() throws Exception {
    for (Background process : processes) {
      process.close();
    }
  }

  List<String> kinds() {
    return kinds;
  }

  /** Each kind of the Java model's runs with each of these endings. */
  List<String> forEachKind(String... endings) {
    return kinds.stream().flatMap(kind -> Stream.of(endings).map(kind::concat)).toList();
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aJavaModelGoesOnWithEitherShim(String kind) throws Exception {
    List<String> actions = List.of(kind + "-continued:7:end", kind + "-current:0:end");
    Command.run(model(CURRENT, "spool-" + CURRENT, actions)).ok();
    assertUndisturbed(kind);
  }

  @Test
  void aHostLinkedWithTheReleaseGoesOnThroughEitherSidecar() throws Exception {
    start(CURRENT.sidecar(folder.resolve("CURRENT"), broker())).await("Socket: ");
    job(release, "fortran-fed", 10, 19);
    job(CURRENT, "fortran-continued", 7, 19);
    job(CURRENT, "fortran-current", 0, 19);
    assertUndisturbed("fortran");
  }

  @Test
  void aRunOfFilesGoesOnWithEitherPublish() throws Exception {
    publish(release, "files-fed", 4, 8);
    publish(CURRENT, "files-continued", 3, 8);
    publish(CURRENT, "files-current", 0, 8);
    assertUndisturbed("files");
  }

  private void assertUndisturbed(String kind) throws Exception {
    Path current = results(kind, "-current");
    for (String fate : List.of("-released", "-fed", "-continued")) {
      Path out = results(kind, fate);
      ReleasedResults.assertNewTermsRightOrMissing(out, current, released(kind));
      JsonNode records = ResultFolders.summary(out).get("records");
      assertThat(records.get("repeated").asLong() > 0)
          .as("%s has repeats: %s", kind + fate, records)
          .isEqualTo(fate.equals("-continued"));
      assertThat(records.get("conflicting").asLong() + records.get("rejected").asLong())
          .as("%s: %s", kind + fate, records)
          .isZero();
    }
  }

  /** What the release made of an undisturbed run of this kind. */
  Path released(String kind) {
    return folder.resolve(kind + "-released");
  }

  /** Exports a run by today's code once its last job is done, and holds it to the release's. */
  Path results(String kind, String fate) throws Exception {
    String run = kind + fate;
    String steps = ResultFolders.summary(released(kind)).get("steps").asText();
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
    ReleasedResults.assertKept(release, out, released(kind));
    return out;
  }

  /** The lines of Decoder.java, on the release's jars. */
  List<String> decode(String... topics) throws Exception {
    Object[] words = Stream.concat(Stream.of(broker()), Stream.of(topics)).toArray();
    ProcessBuilder decoder = release.program(folder.resolve("classes"), "Decoder", words);
    return Command.run(decoder).ok().out().lines().toList();
  }

  String broker() {
    return EmbeddedBroker.LOOPBACK + ":" + port;
  }

  Cluster cluster() {
    return new Cluster(broker(), Map.of());
  }

  private Background start(ProcessBuilder builder) throws Exception {
    Background started = new Background(builder);
    processes.add(started);
    return started;
  }

  /** However slow the machine is, no step may go on without a node that has stopped. */
  private void serve(Build build) throws Exception {
    String data = "--data-dir=" + folder.resolve("data");
    serve =
        start(
            build.process(
                "serve", data, "--broker-port=" + port, "--http-port=0", "--stall-after=3600"));
    serve.await("Broker: ");
    page = new Page(serve);
  }

  ProcessBuilder model(Build build, String spool, List<String> actions) throws Exception {
    List<Object> words = new ArrayList<>(List.of(broker(), folder.resolve(spool)));
    words.addAll(actions);
    return build.program(folder.resolve("classes"), program, words.toArray());
  }

  private void job(Build sidecar, String run, int first, int last) throws Exception {
    ProcessBuilder job = new ProcessBuilder("" + folder.resolve("job"), run, "" + first, "" + last);
    job.environment().put("MSEBUDGET_SOCKET", folder.resolve(sidecar.name()).toString());
    Command.run(job).ok();
  }

  void publish(Build build, String run, int first, int end) throws Exception {
    Path file =
        PlainCase.of(end)
            .select("time", IntStream.range(first, end).toArray())
            .write(folder.resolve(run + first + ".nc"));
    build.run("publish", file, "--run", run, "--bootstrap-server", broker());
  }
}
