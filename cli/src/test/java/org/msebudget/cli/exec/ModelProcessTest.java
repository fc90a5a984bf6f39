package org.msebudget.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** Real signals to a process that runs a model as exec does, without the pipeline. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ModelProcessTest {
  private static final String MODEL =
      """
      for name in HUP INT USR1 USR2; do trap "echo got $name" $name; done
      trap 'echo got TERM; left=${left:-30}' TERM
      echo ready
      while [ "$left" != 0 ]; do sleep 0.05; left=${left:+$((left - 1))}; done 2>/dev/null
      exit 7
      """;

  /** Runs its arguments, prints its own id, and exits with their status. */
  static final class Parent {
    public static void main(String[] args) throws Exception {
      int status;
      try (ModelProcess model = ModelProcess.start(List.of(args), Path.of("unused"))) {
        System.out.println("parent " + ProcessHandle.current().pid() + ".");
        model.ended(Duration.ofMinutes(3));
        status = model.status();
      }
      System.exit(status);
    }

    private Parent() {}
  }

  private static ProcessBuilder launch(Object... model) {
    ProcessBuilder builder = Cli.process(model);
    builder.environment().put("MSEBUDGET_MAIN", Parent.class.getName());
    return builder;
  }

  /** In a process group of its own, and with no signal ignored, however the tests were started. */
  private static Background parent() throws Exception {
    ProcessBuilder builder = launch("sh", "-c", MODEL);
    builder.command().addAll(0, List.of(Outside.tool("setsid"), "env", "--default-signal"));
    Background parent = new Background(builder);
    parent.await("(?s)ready.*parent|parent.*ready");
    return parent;
  }

  private static void signal(String name, String target) throws Exception {
    Command.run("bash", "-c", "kill -s " + name + " -- " + target).ok();
  }

  @Test
  void eachSignalArrivesOnceWhetherItWasSentToTheParentOrToTheGroup() throws Exception {
    try (Background parent = parent()) {
      String pid = parent.await("parent (\\d+)\\.");
      signal("INT", "-" + pid);
      parent.await("got INT");
      // A second INT would come within this time, and a signal within it counts as the group's.
      Thread.sleep(1500);
      for (String name : List.of("USR1", "USR2", "HUP")) {
        signal(name, pid);
        parent.await("got " + name);
      }
      assertThat(parent.stop()).isEqualTo(7);
      assertThat(parent.output().lines().filter(line -> line.startsWith("got")))
          .containsExactly("got INT", "got USR1", "got USR2", "got HUP", "got TERM");
    }
  }

  @Test
  void theModelDoesNotOutliveAParentThatIsKilled() throws Exception {
    try (Background parent = parent()) {
      signal("KILL", parent.await("parent (\\d+)\\."));
      Eventually.until("TERM", () -> parent.output().contains("got TERM"));
    }
  }

  @Test
  void aSignalToTheParentAndThenToTheGroupArrivesOnceAsUnderTimeout() throws Exception {
    try (Background parent = parent()) {
      String pid = parent.await("parent (\\d+)\\.");
      Command.run("bash", "-c", "kill $0; sleep 0.02; kill -- -$0", pid).ok();
      assertThat(parent.finish()).isEqualTo(7);
      assertThat(parent.output()).containsOnlyOnce("got TERM");
    }
  }

  @Test
  void theModelHasTheSignalMaskLimitAndDescriptorsOfACommandThatRunsAlone(@TempDir Path folder)
      throws Exception {
    String look =
        "grep SigBlk /proc/self/status; ulimit -Sn; cat <&5; cat /dev/fd/12; echo new >&7";
    ProcessBuilder builder = launch("bash", "-c", look).directory(folder.toFile());
    String start =
        "echo file > in; ulimit -Sn 500; exec 5<in 12< <(echo pipe) 7>log; echo old >&7; exec \"$@\"";
    builder.command().addAll(0, List.of("env", "--default-signal", "bash", "-c", start, "start"));
    assertThat(Command.run(builder).ok().out().lines().filter(line -> !line.startsWith("parent")))
        .containsExactly("SigBlk:\t0000000000000000", "500", "file", "pipe");
    assertThat(folder.resolve("log")).hasContent("old\nnew");
  }

  @Test
  void aCommandThatCannotStartHasTheShellsStatus(@TempDir Path folder) throws Exception {
    Command absent = Command.run(launch(folder.resolve("absent")));
    assertThat(absent.status()).isEqualTo(127);
    assertThat(absent.err()).contains("absent: No such file or directory");
    Command text = Command.run(launch(Files.createFile(folder.resolve("text"))));
    assertThat(text.status()).isEqualTo(126);
    assertThat(text.err()).contains("text: Permission denied");
  }
}
