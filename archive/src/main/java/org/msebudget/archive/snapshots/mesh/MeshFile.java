package org.msebudget.archive.snapshots.mesh;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.netcdf.Dataset;
import org.msebudget.archive.netcdf.OpenFiles;
import org.msebudget.archive.netcdf.Variable.Dimension;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.shim.RunSettings;

/** A mesh as a file gives it. Columns are numbered in the file's order. */
public final class MeshFile {
  /** Each returns nothing for a file that is not in its form. */
  private static final List<Function<Dataset, Optional<MeshFile>>> FORMS =
      List.of(ScripForm::read, MpasForm::read, UgridForm::read, EsmfForm::read, CfForm::read);

  private final String name;
  private final List<Dimension> dimensions;
  private final Points centres;
  private final @Nullable Points corners;
  private final double @Nullable [] areas;
  private final Geometry geometry;
  private Optional<String> note = Optional.empty();

  /** Takes the corners column by column, and the areas in m2 or steradians. */
  MeshFile(
      Dataset file,
      List<Dimension> dimensions,
      Points centres,
      Optional<Points> corners,
      Optional<double[]> areas) {
    name = file.name();
    this.dimensions = List.copyOf(dimensions);
    this.centres = centres;
    this.corners = corners.orElse(null);
    this.areas = areas.orElse(null);
    try {
      geometry =
          Geometry.ofMesh(
              centres.lat,
              centres.lon,
              corners.map(c -> c.lat).orElse(null),
              corners.map(c -> c.lon).orElse(null));
    } catch (BadInputException e) {
      throw file.bad(String.valueOf(e.getMessage()));
    }
  }

  /**
   * Reads a file in the form of SCRIP, MPAS, UGRID, ESMF, GEOS or CF, or one with centres alone.
   */
  public static MeshFile read(Path path) {
    try (OpenFiles files = new OpenFiles()) {
      Dataset file = files.open(path);
      refuseOtherForms(file);
      return in(file)
          .orElseThrow(
              () ->
                  file.bad(
                      "holds no mesh. A mesh file is in the form of SCRIP, UGRID, ESMF or MPAS, or has a"
                          + " latitude and a longitude for each column, with or without CF bounds"));
    } catch (OutOfMemoryError e) {
      throw new BadInputException(
          Text.oneLine(
              path
                  + ": Java has too little memory for this mesh; raise its heap with MSEBUDGET_JAVA_OPTS=-Xmx..."),
          e);
    }
  }

  /** These hold a model's mesh, but not the columns that its physics runs on. */
  private static void refuseOtherForms(Dataset file) {
    if (file.variable("connect1").isPresent()) {
      throw file.bad(
          "is an Exodus mesh, which has the elements of the dynamics and not the columns; give the SCRIP file of the physics grid");
    }
    if (file.variable("x").filter(x -> x.shape().matches("\\(nyp=\\d+, nxp=\\d+\\)")).isPresent()) {
      throw file.bad(
          "is an FMS supergrid, which has four cells for each of the model's. Add grid_latt, grid_lont, grid_lat and grid_lon to the snapshots, or give the grid_spec file that has them");
    }
  }

  MeshFile withNote(String sentence) {
    note = Optional.of(sentence);
    return this;
  }

  /** What the file says and the run does not follow, if anything. */
  public Optional<String> note() {
    return note;
  }

  private static Optional<MeshFile> in(Dataset file) {
    return FORMS.stream().flatMap(form -> form.apply(file).stream()).findFirst();
  }

  /** Gives a run its columns, and their areas if the file has them. */
  public RunSettings declareIn(RunSettings settings) {
    areas().ifPresent(settings::areas);
    return declareCellsIn(settings);
  }

  /** Gives a run its columns, and leaves their areas to the caller. */
  public RunSettings declareCellsIn(RunSettings settings) {
    settings.mesh(centres.lat, centres.lon);
    return corners == null ? settings : settings.corners(corners.lat, corners.lon);
  }

  /** The file's name, fit for a message. */
  public String name() {
    return name;
  }

  /** Those along which the columns lie, the last fastest. */
  public List<Dimension> dimensions() {
    return dimensions;
  }

  public int columns() {
    return centres.lat.length;
  }

  public boolean hasCorners() {
    return corners != null;
  }

  /** In m2 or steradians. */
  public Optional<double[]> areas() {
    return Optional.ofNullable(areas);
  }

  /** With the areas that the cells' corners give. */
  public Geometry geometry() {
    return geometry;
  }
}
