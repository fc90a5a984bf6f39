package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.msebudget.avro.Piece;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Wire;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class MemoryTest {
  @Test
  void stateThatLastsDoesNotHoldTheRecordsThatWroteIt() {
    try (Rig rig = new Rig()) {
      List<WeakReference<byte[]>> inputs = feed(rig, 200);

      System.gc();
      assertThat(rig.status("toy").getStepsDone()).isEqualTo(200);
      assertThat(IntStream.range(0, 199).filter(step -> inputs.get(step).get() != null))
          .as("the steps before the latest whose input is still held")
          .isEmpty();
    }
  }

  /** Returns each step's record. */
  private static List<WeakReference<byte[]>> feed(Rig rig, int steps) {
    List<KeyValue<String, byte[]>> records =
        new Job(new ToyRun(new Specs().build(), 1)).steps(0, steps).end().take();
    rig.feed(records);
    return records.stream()
        .filter(record -> Wire.decode(record.value) instanceof Piece)
        .map(record -> new WeakReference<>(record.value))
        .toList();
  }
}
