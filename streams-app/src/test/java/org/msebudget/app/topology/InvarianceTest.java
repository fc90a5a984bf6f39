package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Detail;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.core.time.ModelCalendar;

/** Results depend on the model's values, and on nothing about how they travel. */
class InvarianceTest {
  private static final int STEPS = 10;

  @Property(tries = 12, seed = "4", shrinking = ShrinkingMode.OFF)
  void anyTilingDetailAndOrderOfArrivalGivesTheSameBits(
      @ForAll @IntRange(min = 2, max = 6) int rows,
      @ForAll @IntRange(min = 3, max = 8) int cols,
      @ForAll Detail detail,
      @ForAll long seed) {
    ToyRun plain = new ToyRun(new Specs().build(), seed);
    Specs specs = new Specs();
    specs.detail = detail;
    specs.id = "scattered";
    ToyRun scattered = new ToyRun(specs.build(), seed);

    List<Job> jobs = new ArrayList<>();
    List<KeyValue<String, byte[]>> records = new ArrayList<>();
    try (Rig rig = new Rig()) {
      for (Tile patch : specs.grid.whole().split(rows, cols)) {
        Job job = new Job(scattered, patch);
        rig.feed(job);
        records.addAll(job.steps(0, STEPS).take());
        jobs.add(job);
      }
      Random random = new Random(seed);
      records.addAll(records.stream().filter(record -> random.nextInt(10) == 0).toList());
      Collections.shuffle(records, random);
      rig.feed(records.subList(0, records.size() / 2));
      rig.feed(new Job(plain).steps(0, STEPS).end());
      rig.feed(records.subList(records.size() / 2, records.size()));
      jobs.forEach(job -> rig.feed(job.end()));

      Map<String, List<Double>> expected = rig.results(plain.spec());
      assertThat(expected).containsKeys("step 9 mse_gap", "2001 mse_tendency_daily_std", "means 9");
      assertThat(rig.results(scattered.spec())).isEqualTo(expected);
      RunStatus status = rig.status("scattered");
      assertThat(status.getChecks()).isEqualTo(rig.status("toy").getChecks());
      assertThat(status.getClosure()).isEqualTo("closed");
      assertThat(status.getNotes()).isEmpty();
      assertThat(status.getEnded()).isTrue();
    }
  }

  @Test
  void runsInOtherCenturiesAndCalendarsShareTheTopics() {
    Specs early = new Specs();
    early.id = "early";
    early.start = "0001-02-29";
    early.calendar = ModelCalendar.DAY_360;
    Job first = new Job(new ToyRun(early.build(), 1));
    Job second = new Job(new ToyRun(new Specs().build(), 1));
    try (Rig rig = new Rig()) {
      for (int step = 0; step < 9; step++) {
        rig.feed(second.steps(step, step + 1)).feed(first.steps(step, step + 1));
      }
      assertThat(rig.window("0001-02-30").getComplete()).isTrue();
      assertThat(rig.window("0001-02-30").getFields())
          .isEqualTo(rig.window("2000-12-31").getFields());
      assertThat(rig.status("early").getTime()).isEqualTo("0001-03-01 06:00:00");
    }
  }
}
