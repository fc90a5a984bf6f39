package org.msebudget.monitor.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScatterTest {
  @Test
  void aRareLeakSurvivesThinningWithItsOwnCandidate() {
    double[] leak = new double[40_000];
    leak[12_345] = -13;
    leak[7] = Double.NaN;
    JsonNode points = Scatter.of(leak, IntStream.range(0, leak.length).asDoubleStream().toArray());
    assertThat(points.get("columns").asInt()).isEqualTo(39_999);
    assertThat(points.get("leak")).hasSize(2000);
    assertThat(points.at("/leak/0").asDouble()).isEqualTo(-13);
    assertThat(points.at("/candidate/0").asDouble()).isEqualTo(12_345);
    assertThat(points.at("/candidate/1999").asDouble()).isGreaterThan(39_000);
  }
}
