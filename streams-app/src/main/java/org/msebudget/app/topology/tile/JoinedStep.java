package org.msebudget.app.topology.tile;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.WholeStep;
import org.msebudget.schemas.WholeSteps;

/**
 * All of one step on one tile.
 *
 * @param head what its {@link Fluxes} say beside their fields
 * @param parts the integrals at each boundary, and then the fluxes
 * @param checksums of each part, to know a repeat by
 * @param offset of the record that it can be read from again, if there is one
 */
record JoinedStep(
    Fluxes head, List<Map<String, double[]>> parts, List<Integer> checksums, OptionalLong offset) {
  /** From parts that came in several records. */
  static JoinedStep of(OpenTile tile, Fluxes head, List<Map<String, double[]>> parts) {
    List<Integer> checksums =
        IntStream.range(0, parts.size()).mapToObj(n -> tile.checksum(n, parts.get(n))).toList();
    return new JoinedStep(head, parts, checksums, OptionalLong.empty());
  }

  /** Checks the record, and throws {@link BadInputException} if no shim would send it. */
  static JoinedStep of(OpenTile tile, WholeStep step, OptionalLong offset) {
    Fluxes head = WholeSteps.head(step, List.of());
    tile.checkHead(head);
    return new JoinedStep(head, tile.wholeSteps.parts(step), step.getChecksums(), offset);
  }

  long step() {
    return head.getStep();
  }
}
