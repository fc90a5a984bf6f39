package org.msebudget.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.KeptFields;
import org.msebudget.core.BadInputException;

/** The ways to encode and decode that spare a copy give what the plain ones give. */
class WithoutCopiesTest {
  private static final Map<String, double[]> FIELDS =
      new TreeMap<>(
          Map.of("a", new double[] {1, -0.0, Double.NaN}, "b", new double[0], "c", new double[20]));
  private static final byte[] ENCODED = Wire.encode(new KeptFields(Packed.pack(FIELDS)));

  @Test
  void aViewHasTheValuesThatWereWritten() {
    KeptFields view = (KeptFields) Wire.view(ENCODED);

    assertThat(Packed.unpack(view.getFields())).containsExactlyEntriesOf(FIELDS);
    assertThat(Wire.encode(view)).isEqualTo(ENCODED);
  }

  @Test
  void aRecordThatIsCutShortIsBadInput() {
    for (int length = 0; length < ENCODED.length; length++) {
      byte[] cut = Arrays.copyOf(ENCODED, length);
      assertThatThrownBy(() -> Wire.view(cut)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void damageIsJudgedAlikeWithAndWithoutACopy() {
    Random random = new Random(1);
    for (int n = 0; n < 3000; n++) {
      byte[] damaged = ENCODED.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      assertThat(outcome(Wire::view, damaged)).isEqualTo(outcome(Wire::decode, damaged));
    }
  }

  private static Optional<SpecificRecord> outcome(
      Function<byte[], SpecificRecord> reader, byte[] bytes) {
    try {
      return Optional.of(reader.apply(bytes));
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  @Test
  void lentFieldsOutlastALoanWithinTheirOwn() {
    for (int size : new int[] {1, 500_000, 1}) {
      Map<String, double[]> inner = Map.of("x", new Random(size).doubles(size).toArray());
      Packed.lend(
          FIELDS,
          outer -> {
            Packed.lend(inner, packed -> assertThat(packed).isEqualTo(Packed.pack(inner)));
            assertThat(Wire.encode(new KeptFields(outer))).isEqualTo(ENCODED);
          });
    }
  }
}
