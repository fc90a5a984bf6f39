package org.msebudget.cli.release;

import static org.msebudget.cli.release.Build.CURRENT;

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

  /** The manual says which they are. */
  @Test
  @Order(Integer.MAX_VALUE)
  void aConsumerOnItsJarsDecodesSomeOfTodaysRecords() throws Exception {
    publish(CURRENT, "files-decoded", 0, 8);
    results("files", "-decoded");
    System.out.println(
        "DECODED " + decode("runs", "budgets", "statistics", "summaries", "status", "alerts"));
  }
}
