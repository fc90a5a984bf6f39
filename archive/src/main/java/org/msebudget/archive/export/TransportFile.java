package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.msebudget.archive.export.NetcdfOutput.Storage;
import org.msebudget.archive.results.GridFields;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.analysis.NorthwardTransport;
import org.msebudget.core.analysis.NorthwardTransport.Carried;
import org.msebudget.core.analysis.NorthwardTransport.Profile;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** A file of northward transport on (time, lat), with the imbalance that was taken out. */
final class TransportFile implements AutoCloseable {
  private final NetcdfOutput file;
  private final TimeAxis time;
  private final List<Carried> carried;
  private final NorthwardTransport transport;

  TransportFile(Path path, RunResults run, Period period) {
    carried = NorthwardTransport.carried(run.spec());
    transport = new NorthwardTransport(run.spec(), run.geography().cells());
    file = new NetcdfOutput(path);
    Provenance.describe(file, run, "northward transport from " + Export.title(Optional.of(period)));
    time = new TimeAxis(file, run, Optional.of(period));
    file.dimension("lat", transport.latitudes().length);
    file.variable(
        "lat",
        Storage.DOUBLE,
        "lat",
        "standard_name",
        "latitude",
        "long_name",
        "latitude that is crossed",
        "units",
        "degrees_north",
        "axis",
        "Y");
    for (Carried one : carried) {
      OutputVariable.mean(one.transport()).define(file, time, "lat", "");
      OutputVariable.mean(one.imbalance()).define(file, time, "", " area: mean");
    }
    file.create();
    file.write("lat", 0, transport.latitudes());
  }

  void add(Window window, GridFields frame) {
    int index = time.add(window, frame.steps(), frame.complete());
    for (Carried one : carried) {
      Profile profile = transport.of(frame.field(one.convergence().name()));
      file.write(one.transport().name(), index, profile.transport());
      file.write(one.imbalance().name(), index, profile.imbalance());
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
