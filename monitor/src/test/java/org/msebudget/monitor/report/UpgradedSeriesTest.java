package org.msebudget.monitor.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.testing.Specs;

/** A run whose first steps were summed up by a release with fewer terms. */
class UpgradedSeriesTest {
  private static StepSummary step(long number, List<String> terms) {
    CheckSummary check = new CheckSummary();
    check.setScheme("cloud");
    check.setLaw("energy");
    check.setRms(7);
    StepSummary step = new StepSummary();
    step.setStep(number);
    step.setMeans(
        new AreaMeans(List.of("global"), terms, Collections.nCopies(terms.size(), 1.0 * number)));
    step.setChecks(List.of(check));
    step.setOtherChecks(List.of());
    return step;
  }

  @Test
  void aNewTermIsMissingInEveryPointThatHasAnOldStep() {
    Series series = new Series(3);
    for (long n = 0; n < 6; n++) {
      series.add(step(n, n < 3 ? List.of("old") : List.of("old", "new")));
    }
    JsonNode document = series.document(new Specs().build().timeline(), "global");
    assertThat(document.at("/terms/old")).hasToString("[0.5,2.5,4.5]");
    assertThat(document.at("/terms/new")).hasToString("[null,null,4.5]");
    assertThat(document.at("/checks/cloud/rms")).hasToString("[7.0,7.0,7.0]");
  }
}
