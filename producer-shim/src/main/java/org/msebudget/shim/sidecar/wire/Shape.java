package org.msebudget.shim.sidecar.wire;

import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/** The host's description of an array of reals. The first index runs fastest. */
public record Shape(String name, int valueBytes, int first, int second, int third) {
  public Shape {
    if (valueBytes != Float.BYTES && valueBytes != Double.BYTES) {
      throw new BadInputException(Text.quote(name) + " must hold 32-bit or 64-bit reals");
    }
    if (Math.min(first, Math.min(second, third)) < 1
        || (double) first * second * third * valueBytes > Integer.MAX_VALUE) {
      throw new BadInputException(Text.quote(name) + " is empty, or larger than 2 GB");
    }
  }

  public int count() {
    return first * second * third;
  }

  public int bytes() {
    return count() * valueBytes;
  }

  /** The extents as a Fortran declaration has them. */
  public String extents() {
    return "(" + first + ", " + second + (third == 1 ? "" : ", " + third) + ")";
  }
}
