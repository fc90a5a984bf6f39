package org.msebudget.archive.netcdf;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** An open file of one format. */
interface Format extends Closeable {
  /**
   * Starts the HDF5 name of a variable that is called like a dimension and is not its coordinate.
   */
  String RENAMED = "_nc4_non_coord_";

  /** The format's usual name. */
  String name();

  Attributes attributes();

  List<Variable> variables();

  /** A box of values as they are stored, with the last dimension varying fastest. */
  double[] read(Variable variable, int[] origin, int[] shape) throws IOException;

  /** The strings of a variable, or its rows of characters. */
  List<String> readTexts(Variable variable) throws IOException;
}
