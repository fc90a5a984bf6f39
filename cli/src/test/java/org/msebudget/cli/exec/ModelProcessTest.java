package org.msebudget.cli.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
      trap 'echo got TERM; exit 7' TERM
      echo ready
      while :; do sleep 0.05; done 2>/dev/null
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

  /** In a process group of its own, and with no signal ignored, however the tests were started. */
  private static Background parent() throws Exception {
    ProcessBuilder builder = Cli.java(List.of(), Parent.class, "sh", "-c", MODEL);
    builder.command().addAll(0, List.of(Outside.tool("setsid"), "env", "--default-signal"));
    Background parent = new Background(builder);
    parent.await("ready");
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
  void aCommandThatCannotStartHasTheShellsStatus(@TempDir Path folder) throws Exception {
    String absent = folder.resolve("absent").toString();
    String text = Files.createFile(folder.resolve("text")).toString();
    assertThatThrownBy(() -> ModelProcess.start(List.of(absent), folder))
        .hasMessageEndingWith("absent': No such file or directory")
        .extracting("status")
        .isEqualTo(127);
    assertThatThrownBy(() -> ModelProcess.start(List.of(text), folder))
        .hasMessageEndingWith("text': Permission denied")
        .extracting("status")
        .isEqualTo(126);
  }
}
