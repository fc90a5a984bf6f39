package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.cli.release.Build.CURRENT;

import java.util.List;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The upgrade from the release of format 1. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class UpgradeFromFormat1Test extends Upgrade {
  UpgradeFromFormat1Test() {
    super(Build.FORMAT_1, "Model", "columns", "compare");
  }

  /** Format 2 changed the schemas of the others, as the manual says. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aConsumerOnItsJarsDecodesTodaysBudgetsStatisticsAndAlerts() throws Exception {
    publish(CURRENT, "files-decoded", 0, 8);
    results("files", "-decoded");
    List<String> lines = decode("runs", "budgets", "statistics", "summaries", "status", "alerts");
    assertThat(lines)
        .filteredOn(line -> line.endsWith("unreadable"))
        .containsExactly("runs unreadable", "status unreadable", "summaries unreadable");
    assertThat(lines).contains("budgets StepBudget", "statistics Statistic", "alerts Alert");
  }
}
