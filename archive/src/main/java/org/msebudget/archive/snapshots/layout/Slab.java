package org.msebudget.archive.snapshots.layout;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.core.BadInputException;

/** One field in a file: a variable at one index of time and one of its boundaries. */
record Slab(InputVariable input, int timeIndex, int boundaryIndex) {
  Source source() {
    return input.source();
  }

  /** Such as {@code " at time index 2, boundary 1"}, as far as the field has them and these. */
  String at(String... finer) {
    List<String> parts = new ArrayList<>();
    if (source().dimension(DimensionRole.TIME).isPresent()) {
      parts.add("time index " + timeIndex);
    }
    if (input.quantity().atBoundaries()) {
      parts.add("boundary " + input.boundaries().get(boundaryIndex));
    }
    parts.addAll(List.of(finer));
    return parts.isEmpty() ? "" : " at " + String.join(", ", parts);
  }

  /** A refusal that names file, variable and place: NAME is {@code what} at PLACE{@code why}. */
  BadInputException bad(String what, int index, String why) {
    return source().bad("is " + what + at(source().place(index)) + why);
  }
}
