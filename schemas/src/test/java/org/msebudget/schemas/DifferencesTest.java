package org.msebudget.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.CodedValues;
import org.msebudget.core.BadInputException;

class DifferencesTest {
  private static CodedValues code(double[] values, double[] like) {
    ByteBuffer room = ByteBuffer.allocate(3 + Differences.mostBytes(values.length));
    Arrays.fill(room.array(), (byte) -1);
    return new CodedValues("T", values.length, Differences.encode(values, like, room.position(3)));
  }

  private static long[] bits(double[] values) {
    return Arrays.stream(values).mapToLong(Double::doubleToRawLongBits).toArray();
  }

  @Test
  void everyBitComesBackAtAnyWidthAndLength() {
    SplittableRandom random = new SplittableRandom(1);
    for (int width = 0; width <= Long.SIZE; width++) {
      for (int size : new int[] {1, 7, 63, 64, 65, 200}) {
        double[] like = random.doubles(size, 250, 251).toArray();
        double[] values = new double[size];
        double[] drifting = new double[size];
        for (int i = 0; i < size; i++) {
          long change = width == 0 ? 0 : random.nextLong() >> -width;
          values[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(like[i]) + change);
          drifting[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(250) + change);
        }
        assertThat(bits(Differences.decode(code(values, like), like))).isEqualTo(bits(values));
        assertThat(bits(Differences.decode(code(drifting, null), null))).isEqualTo(bits(drifting));
      }
    }
  }

  @Test
  void soDoZerosInfinitiesAndNaNs() {
    double[] values = {
      0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, Double.MAX_VALUE
    };
    double[] like = {-0.0, 0.0, 1, Double.NaN, -Double.MAX_VALUE, -Double.MIN_VALUE};
    assertThat(bits(Differences.decode(code(values, like), like))).isEqualTo(bits(values));
    assertThat(bits(Differences.decode(code(values, null), null))).isEqualTo(bits(values));
  }

  @Test
  void theBytesAreThoseThatTheSchemaDescribes() {
    double[] like = {1, 1, 1};
    double[] values = {Math.nextUp(1.0), Math.nextDown(1.0), 1 + 3 * Math.ulp(1.0)};
    // In zigzag form 2, 1 and 6, in three bits each.
    assertThat(code(values, like).getDifferences())
        .isEqualTo(ByteBuffer.wrap(new byte[] {3, (byte) 0b10_001_010, 1, 0, 0, 0, 0, 0, 0, 0, 0}));
  }

  @Test
  void aFieldThatASchemeLeftAloneTakesAByteForEachBlockAndOneChangedBitIsKept() {
    double[] like = new SplittableRandom(2).doubles(640).toArray();
    double[] values = like.clone();
    assertThat(code(values, like).getDifferences().remaining()).isEqualTo(10 + 8);
    values[639] = Math.nextUp(values[639]);
    assertThat(bits(Differences.decode(code(values, like), like))).isEqualTo(bits(values));
  }

  @Test
  void aFieldThatIsCutOrTooLongOrHasNoSuchWidthIsRefused() {
    ByteBuffer good = code(new SplittableRandom(3).doubles(100).toArray(), null).getDifferences();
    byte[] bytes = new byte[good.remaining()];
    good.get(bytes);
    List<byte[]> damaged = new ArrayList<>();
    for (int length = 0; length < bytes.length + 9; length++) {
      if (length != bytes.length) {
        damaged.add(Arrays.copyOf(bytes, length));
      }
    }
    for (int width : new int[] {-1, 57, 65}) {
      damaged.add(bytes.clone());
      damaged.get(damaged.size() - 1)[0] = (byte) width;
    }
    for (byte[] one : damaged) {
      assertThatThrownBy(
              () -> Differences.decode(new CodedValues("T", 100, ByteBuffer.wrap(one)), null))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("'T' is damaged");
    }
  }
}
