package org.msebudget.monitor.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.testing.Specs;

class SeriesTest {
  private static StepSummary step(long step, double mean, double leak) {
    AreaMeans means = new AreaMeans(List.of("global"), List.of("term"), List.of(mean));
    CheckSummary check =
        new CheckSummary(
            "cloud", leak, Math.abs(leak), new Extreme(leak, step, 0, 0, null, null), "energy");
    return new StepSummary("run", step, "", means, List.of(check), 0L, 0L, 0L, List.of(), null);
  }

  private static JsonNode document(Series series) {
    return series.document(new Specs().build().timeline(), "global");
  }

  @Test
  void aLongRunIsAveragedButKeepsItsOneBadStep() {
    Series series = new Series(4);
    LongStream.range(0, 64).forEach(n -> series.add(step(n, (double) n, n == 37 ? -8 : 0)));
    JsonNode document = document(series);
    assertThat(document.get("step")).hasToString("[0,16,32,48]");
    assertThat(document.at("/terms/term")).hasToString("[7.5,23.5,39.5,55.5]");
    assertThat(document.at("/checks/cloud/largest")).hasToString("[0.0,0.0,-8.0,0.0]");
    assertThat(document.at("/checks/cloud/rms")).hasToString("[0.0,0.0,2.0,0.0]");
  }

  @Test
  void missingStepsAndValuesAreNull() {
    Series series = new Series(8);
    series.add(step(5, 1, 0));
    series.add(step(7, Double.NaN, 0));
    series.add(step(8, 2, 0));
    assertThat(document(series).at("/terms/term")).hasToString("[1.0,null,null,2.0]");
  }
}
