package org.msebudget.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class ReplayAdviceTest {
  private static String advice(Object command, String... arguments) {
    return new ReplayAdvice(new CommandLine(command).parseArgs(arguments), "amip")
        .with("--cp 1004");
  }

  @Test
  void itNamesTheRecordingOrTheBrokerThatHasTheRun() {
    assertThat(advice(new RunCommand(), "a.nc", "--out", "out", "--record", "my rec"))
        .isEqualTo("Try: msebudget replay 'my rec' --cp 1004 --out out-mended");
    assertThat(advice(new ExportCommand(), "--run", "amip", "--out", ".", "--topic-prefix", "p"))
        .isEqualTo("Try: msebudget replay --run amip --topic-prefix p --cp 1004 --out mended");
    assertThat(advice(new DemoCommand()))
        .startsWith("Run again with --record recording")
        .endsWith("msebudget replay recording --cp 1004 --out amip-mended");
  }

  @Test
  void aReplayKeepsItsOtherChanges() {
    assertThat(
            advice(
                new ReplayCommand(),
                "rec --cp 1006 --lv 2.4e6 --partial --out b --force".split(" ", -1)))
        .isEqualTo("Try: msebudget replay rec --lv 2.4e6 --partial --cp 1004 --out b-mended");
  }
}
