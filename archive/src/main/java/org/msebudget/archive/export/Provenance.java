package org.msebudget.archive.export;

import java.util.List;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.Version;

/**
 * The global attributes of every result file. None tells the time, so a rerun gives the same bytes.
 */
final class Provenance {
  private Provenance() {}

  static void describe(NetcdfOutput file, RunResults run, String title) {
    RunSpec spec = run.spec();
    Constants c = spec.constants();
    file.attribute("Conventions", "CF-1.8");
    file.attribute("title", "Column energy and water budget: " + title);
    file.attribute("source", "msebudget " + Version.NUMBER);
    file.attribute(
        "history", "computed by the process increment method from scheme-boundary snapshots");
    file.attribute(
        "references",
        "Inoue, Kelley, Fridlind, Biasutti and Elsaesser: Accurate Column Moist Static Energy"
            + " Budget in Climate Models, Part 1");
    file.attribute(
        "comment",
        "Terms are positive where the column gains, and each flux has the sign that its comment gives.");
    file.attribute("run", spec.id());
    file.attribute("schemes", spec.schemes());
    file.attribute("time_step_seconds", spec.timeline().stepSeconds());
    file.attribute("gravity", c.gravity());
    file.attribute("cp_dry_air", c.cp());
    file.attribute("gas_constant_dry_air", c.rd());
    file.attribute("latent_heat_vaporization", c.lv());
    file.attribute("latent_heat_fusion", c.lf());
    file.attribute("planet_radius", c.radius());
    spec.options().numbers().forEach((option, value) -> file.attribute(option.label(), value));
    spec.options().words().forEach((option, word) -> file.attribute(option.label(), word));
    file.attribute("closure", run.status().getClosure());
    file.attribute("closure_tolerance", run.status().getTolerance());
    for (Law law : List.of(Law.WATER, Law.MASS, Law.CORE)) {
      file.attribute("closure_" + law.label(), Statuses.law(run.status(), law).getStatus());
    }
    if (!run.status().getNotes().isEmpty()) {
      file.attribute("closure_notes", String.join("; ", run.status().getNotes()));
    }
  }
}
