package org.msebudget.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.avro.Address;
import org.msebudget.avro.CodedField;
import org.msebudget.avro.Piece;
import org.msebudget.avro.Rectangle;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.BadInputException;
import org.msebudget.core.testing.Specs;
import org.msebudget.schemas.released.InputForms;

class WireFuzzTest {
  static Stream<byte[]> records() {
    Rectangle tile = new Rectangle(0, 0, 1, 2);
    Address address = new Address("toy", 1L, tile);
    var fields = Packed.pack(Map.of("T", new double[] {1, 2}));
    ByteBuffer coded =
        Differences.encode(
            new double[] {1, 2}, null, ByteBuffer.allocate(Differences.mostBytes(2)));
    StepPiece piece = StepPiece.empty(address, 1, 2, "3");
    piece.parts().put(0, Packed.unpack(fields));
    piece.parts().put(1, Packed.unpack(fields));
    return Stream.of(
            Wire.decode(piece.encode()),
            new WholeStep(
                address,
                1L,
                2L,
                true,
                3L,
                List.of(List.of(new CodedField("T", coded))),
                List.of(4),
                List.of()),
            new Snapshot(address, 1L, 2L, 3, fields),
            new TileOpened(
                address, 1L, Descriptions.describe(new Specs().build()), tile, 1, fields, false))
        .map(Wire::encode);
  }

  @MethodSource("records")
  @FuzzTest(maxDuration = "10s")
  void anyBytesAreARecordWithSoundFieldsOrBadInput(byte[] bytes) {
    try {
      SpecificRecord record = Wire.decode(bytes == null ? new byte[0] : bytes);
      if (InputForms.isPiece(record)) {
        StepPiece piece = InputForms.piece(record, new Specs().build());
        if (record instanceof Piece) {
          StepPiece again = StepPiece.of(Wire.decode(piece.encode(), Piece.class));
          assertThat(again.parts().keySet()).isEqualTo(piece.parts().keySet());
          piece
              .parts()
              .forEach(
                  (n, part) ->
                      assertThat(Packed.pack(again.parts().get(n))).isEqualTo(Packed.pack(part)));
        }
      } else if (record instanceof TileOpened opened) {
        Packed.unpack(opened.getFields());
        var spec = Descriptions.spec(opened.getRun());
        assertThat(Descriptions.spec(Descriptions.describe(spec))).isEqualTo(spec);
      }
    } catch (BadInputException e) {
      assertThat(e.getMessage()).isNotBlank().doesNotContain("\n");
    }
  }
}
