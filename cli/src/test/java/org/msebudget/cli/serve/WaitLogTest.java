package org.msebudget.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;

class WaitLogTest {
  private final List<String> lines = new ArrayList<>();
  private final WaitLog waits = new WaitLog(lines::add, Duration.ofSeconds(60));

  /** The second at which it gives up, or -1. An empty text stands for a healthy instance. */
  private int givesUpAt(int seconds, IntFunction<String> waitingFor) {
    for (int second = 0; second < seconds; second++) {
      Optional<String> what = Optional.of(waitingFor.apply(second)).filter(text -> !text.isEmpty());
      if (waits.note(Duration.ofSeconds(second), what)) {
        return second;
      }
    }
    return -1;
  }

  @Test
  void aQuickStartIsSilent() {
    assertThat(givesUpAt(200, second -> second < 3 ? "a" : "")).isEqualTo(-1);
    assertThat(lines).isEmpty();
  }

  @Test
  void aSlowStartSaysWhatItWaitsForAndWhenItIsOver() {
    givesUpAt(200, second -> second < 5 ? "a" : second < 40 ? "b" : "");
    assertThat(lines)
        .containsExactly(
            "after 3 s, waiting for a",
            "after 6 s, waiting for b",
            "after 36 s, waiting for b",
            "ready after 40 s");
  }

  @Test
  void goingBackAndForthIsNoProgress() {
    assertThat(givesUpAt(200, second -> second % 2 == 0 ? "a" : "b")).isEqualTo(61);
  }

  @Test
  void aStartThatAdvancesMayTakeAnyTime() {
    assertThat(givesUpAt(1000, second -> second / 50 + " records")).isEqualTo(-1);
  }

  @Test
  void anInstanceThatHasRunWaitsForItsBrokerForEver() {
    assertThat(givesUpAt(1000, second -> second < 10 ? "" : "a")).isEqualTo(-1);
    assertThat(lines).first().isEqualTo("after 3 s, waiting for a");
  }
}
