package org.msebudget.archive.snapshots.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;

/** A step of any size whose fields were never written, so that it takes no room on the disk. */
public final class EmptyFile {
  private EmptyFile() {}

  public static Path write(Path path, int columns, int rows, int layers)
      throws IOException, InvalidRangeException {
    NetcdfFileWriter writer =
        NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
    writer.setFill(false);
    writer.setLargeFile(true);
    writer.addDimension(null, "lon", columns);
    writer.addDimension(null, "lat", rows);
    writer.addDimension(null, "lev", layers);
    writer.addDimension(null, "ilev", layers + 1);
    writer.addDimension(null, "boundary", 2);
    writer.addGroupAttribute(null, new Attribute("schemes", "dynamics"));
    writer.addGroupAttribute(null, new Attribute("time_step_seconds", 450));
    writer
        .addVariable(null, "time", DataType.DOUBLE, "")
        .addAttribute(new Attribute("units", "days since 2000-01-01"));
    for (String name : List.of("lon", "lat", "ak", "bk")) {
      writer.addVariable(null, name, DataType.DOUBLE, name.endsWith("k") ? "ilev" : name);
    }
    writer.addVariable(null, "zs", DataType.BYTE, "lat lon");
    writer.addVariable(null, "ps", DataType.BYTE, "boundary lat lon");
    for (String name : List.of("T", "qv", "u", "v")) {
      writer.addVariable(null, name, DataType.BYTE, "boundary lev lat lon");
    }
    writer.create();
    fill(writer, "lon", columns, n -> 360.0 * n / columns);
    fill(writer, "lat", rows, n -> 180.0 * n / (rows - 1) - 90);
    fill(writer, "bk", layers + 1, n -> (double) n / layers);
    writer.close();
    return path;
  }

  private static void fill(
      NetcdfFileWriter writer, String name, int count, IntToDoubleFunction value)
      throws IOException, InvalidRangeException {
    writer.write(
        writer.getNetcdfFile().getRootGroup().findVariable(name),
        Array.factory(IntStream.range(0, count).mapToDouble(value).toArray()));
  }
}
