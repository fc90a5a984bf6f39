package org.msebudget.archive.snapshots.layout;

import java.util.Locale;
import java.util.Optional;
import org.msebudget.archive.netcdf.Attributes;
import org.msebudget.archive.netcdf.Variable;
import org.msebudget.core.units.ParsedUnits;

/** What a dimension may run along, with the names that give it away. */
enum DimensionRole {
  TIME("time valid_time times t time_counter"),
  BOUNDARY("boundary boundaries scheme_boundary"),
  LEV(
      "lev level levels layer layers plm pfull mlev model_level hybrid sigma nlev z zh zf bottom_top bottom_top_stag"),
  LAT("lat latitude lats nlat"),
  LON("lon longitude lons nlon"),
  /** One of those of a mesh, which are known by the mesh and not by a name. */
  COLUMN("");

  private final String names;

  DimensionRole(String names) {
    this.names = " " + names + " ";
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean isCalled(String name) {
    return !name.isEmpty()
        && !name.contains(" ")
        && names.contains(" " + name.toLowerCase(Locale.ROOT) + " ");
  }

  /** Whether a variable's attributes make it a coordinate of this axis, as CF has it. */
  boolean isMarkedOn(Variable variable) {
    Attributes said = variable.attributes();
    String units = said.word("units");
    String standard = said.word("standard_name");
    return switch (this) {
      case TIME ->
          units.contains(" since ") || units.startsWith("day as ") || standard.equals("time");
      case BOUNDARY, COLUMN -> false;
      case LEV ->
          said.word("axis").equals("z")
              || !said.word("positive").isEmpty()
              || growsDownward(variable);
      case LAT -> units.matches("degrees?[_ ]?n(orth)?") || standard.equals("latitude");
      case LON -> units.matches("degrees?[_ ]?e(ast)?") || standard.equals("longitude");
    };
  }

  /**
   * Whether a dimension, which may have a coordinate, is this axis of a plane: LAT for y, LON for
   * x.
   */
  boolean isOfPlane(String name, Optional<Variable> coordinate) {
    String letter = this == LAT ? "y" : "x";
    return (this == LAT || this == LON)
        && (name.matches(
                "(?i)"
                    + letter
                    + "[hf]?|"
                    + (this == LAT ? "south_north" : "west_east")
                    + "(_stag)?")
            || coordinate
                .map(Variable::attributes)
                .filter(
                    said ->
                        said.word("axis").equals(letter)
                            || said.word("standard_name")
                                .equals("projection_" + letter + "_coordinate"))
                .isPresent());
  }

  /** Whether a vertical coordinate is a pressure or a share of one. */
  static boolean growsDownward(Variable coordinate) {
    Attributes said = coordinate.attributes();
    return said.word("standard_name").matches("atmosphere_(hybrid_)?sigma_(pressure_)?coordinate")
        || ParsedUnits.parse(said.word("units")).filter(ParsedUnits.of("Pa")::isLike).isPresent();
  }
}
