package org.msebudget.shim.file.layout;

import org.msebudget.core.BadInputException;

/** One field in a file: a variable at one index of time and one of its boundaries. */
record Slab(Holding holding, int timeIndex, int boundaryIndex) {
  Source source() {
    return holding.source();
  }

  /** The start of a place: its time index and boundary, where it has them. */
  String when() {
    boolean timed = source().dimension(Axis.TIME).isPresent();
    String boundary =
        holding.quantity().atBoundaries()
            ? "boundary " + holding.boundaries().get(boundaryIndex) + ", "
            : "";
    return (timed ? "time index " + timeIndex + ", " : "") + boundary;
  }

  /** A refusal that names file, variable and place: NAME is {@code what} at PLACE{@code why}. */
  BadInputException bad(String what, int index, String why) {
    return source().bad("is " + what + " at " + when() + source().place(index) + why);
  }
}
