package org.msebudget.shim.file;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.file.netcdf.Dataset;
import org.msebudget.shim.file.netcdf.Variable;

/** One file in the plain layout. */
public final class SnapshotFiles implements AutoCloseable {
  private final Dataset file;

  private SnapshotFiles(Dataset file) {
    this.file = file;
  }

  public static SnapshotFiles open(List<Path> paths, ReadOptions options) {
    if (paths.size() != 1 || !options.equals(ReadOptions.NONE)) {
      throw new BadInputException("only one file in the plain layout can be read");
    }
    return new SnapshotFiles(new Dataset(paths.get(0)));
  }

  private Variable variable(String name) {
    return file.variable(name).orElseThrow(() -> file.bad("has no variable " + name));
  }

  private double[] all(String name) {
    return file.readAll(variable(name), 1 << 24);
  }

  private String global(String name) {
    return file.attributes().text(name).orElseThrow(() -> file.bad("has no attribute " + name));
  }

  private double number(String name) {
    return Double.parseDouble(global(name));
  }

  private List<Field> fields() {
    return Arrays.stream(Field.values()).filter(f -> file.variable(f.label()).isPresent()).toList();
  }

  private List<Flux> fluxes() {
    return Arrays.stream(Flux.values()).filter(f -> file.variable(f.label()).isPresent()).toList();
  }

  public RunSettings settings(String runId) {
    Timeline time = timeline();
    return new RunSettings(runId)
        .grid(all("lat"), all("lon"))
        .levels(all("ak"), all("bk"))
        .time(time.calendar().cfName(), time.format(0), time.stepSeconds())
        .schemes(global("schemes"))
        .constants(
            number("gas_constant_dry_air"),
            number("cp_dry_air"),
            number("latent_heat_vaporization"),
            number("latent_heat_fusion"),
            number("gravity"),
            number("planet_radius"))
        .fields(fields().toArray(Field[]::new))
        .fluxes(fluxes().toArray(Flux[]::new))
        .kineticEnergy();
  }

  public Patch patch() {
    Patch patch = Patch.wholeGrid(all("zs"));
    return file.variable("sftlf").isPresent() ? patch.landFraction(all("sftlf")) : patch;
  }

  public Timeline timeline() {
    ModelCalendar calendar = ModelCalendar.named(variable("time").attributes().word("calendar"));
    long since =
        calendar.parse(variable("time").attributes().word("units").replace("seconds since", ""));
    return new Timeline(
        calendar, since + Math.round(all("time")[0] * 1000), number("time_step_seconds"));
  }

  public long[] steps() {
    double[] times = all("time");
    return Arrays.stream(times)
        .mapToLong(t -> Math.round((t - times[0]) / number("time_step_seconds")))
        .toArray();
  }

  public void publish(int index, Run run, long step) {
    for (int boundary = 0;
        boundary < SchemeList.parse(global("schemes")).boundaries();
        boundary++) {
      Map<Field, double[]> state = new EnumMap<>(Field.class);
      for (Field field : fields()) {
        state.put(field, slab(field.label(), index, boundary));
      }
      run.snapshot(step, boundary, state);
    }
    Map<Flux, double[]> fluxes = new EnumMap<>(Flux.class);
    fluxes().forEach(flux -> fluxes.put(flux, slab(flux.label(), index)));
    run.fluxes(step, fluxes);
  }

  private double[] slab(String name, int... first) {
    Variable variable = variable(name);
    int[] shape = variable.dimensions().stream().mapToInt(d -> (int) d.length()).toArray();
    Arrays.fill(shape, 0, first.length, 1);
    return file.read(variable, Arrays.copyOf(first, shape.length), shape);
  }

  public List<String> notes() {
    return List.of();
  }

  public String describe() {
    return file.name() + ": " + file.formatName();
  }

  @Override
  public void close() {
    file.close();
  }
}
