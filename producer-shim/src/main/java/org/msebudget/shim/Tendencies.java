package org.msebudget.shim;

import static org.msebudget.core.Lookup.get;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * Builds a run's boundaries from tendencies, for a model that adds its schemes in parallel and so
 * has no state between them. Give every snapshot here, and the fluxes to the run itself.
 *
 * <p>A scheme's tendencies, per second, must come straight after the boundary before that scheme,
 * and have the shapes of the state. A field that has none stays as it was.
 */
public final class Tendencies {
  /** What the arrays that are given for a scheme hold. */
  public enum Form {
    /** That scheme's own tendencies. */
    EACH,
    /** The sum over the schemes since the last snapshot. */
    RUNNING_SUM
  }

  private final Run run;
  private final RunSpec spec;
  private final Form form;
  private final Map<Field, double[]> lastSnapshot = new EnumMap<>(Field.class);
  private final Map<Field, double[]> built = new EnumMap<>(Field.class);
  private final Set<Field> known = EnumSet.noneOf(Field.class);
  private long builtStep = -1;
  private int builtBoundary;

  /** Takes a run with the settings and the patch that it was opened with. */
  public Tendencies(Run run, RunSettings settings, Patch patch, Form form) {
    this.run = run;
    this.form = form;
    spec = settings.spec(patch);
  }

  /**
   * As {@link Run#snapshot}, and keeps a copy to build on. It needs every field that the boundaries
   * built on it need, such as the winds before the dynamical core.
   */
  public void snapshot(long step, int boundary, Map<Field, double[]> state) {
    builtStep = -1;
    run.snapshot(step, boundary, state);
    known.clear();
    known.addAll(state.keySet());
    keep(state, built);
    if (form == Form.RUNNING_SUM) {
      keep(state, lastSnapshot);
    }
    builtStep = step;
    builtBoundary = boundary;
  }

  private static void keep(Map<Field, double[]> state, Map<Field, double[]> copies) {
    state.forEach(
        (field, values) -> {
          double[] copy = copies.get(field);
          if (copy == null || copy.length != values.length) {
            copies.put(field, values.clone());
          } else {
            System.arraycopy(values, 0, copy, 0, values.length);
          }
        });
  }

  /** Hands over the tendencies of the scheme with this name. */
  public void add(long step, String scheme, Map<Field, double[]> tendencies) {
    List<String> names = spec.schemes().all().stream().map(Scheme::name).toList();
    if (!names.contains(scheme)) {
      throw new BadInputException(
          "there is no scheme " + Text.quote(scheme) + "; the run has " + Text.list(names));
    }
    add(step, names.indexOf(scheme) + 1, tendencies);
  }

  /** Hands over the tendencies of the n-th scheme, counted from 1. */
  public void add(long step, int scheme, Map<Field, double[]> tendencies) {
    Limits.check("the scheme of the tendencies", scheme, 1, spec.schemes().all().size());
    requireBase(step, scheme, tendencies);
    double seconds = spec.timeline().stepSeconds();
    builtStep = -1;
    tendencies.forEach(
        (field, rates) -> {
          double[] from = get(form == Form.EACH ? built : lastSnapshot, field);
          double[] to = get(built, field);
          for (int n = 0; n < to.length; n++) {
            to[n] = from[n] + seconds * rates[n];
          }
        });
    Map<Field, double[]> state = new EnumMap<>(Field.class);
    known.forEach(field -> state.put(field, get(built, field)));
    run.snapshot(step, scheme, state);
    builtStep = step;
    builtBoundary = scheme;
  }

  private void requireBase(long step, int scheme, Map<Field, double[]> tendencies) {
    String these = "the tendencies of " + spec.schemes().all().get(scheme - 1).name();
    if (step != builtStep || scheme != builtBoundary + 1) {
      String before =
          scheme == 1
              ? "the snapshot at boundary 0"
              : "those of " + spec.schemes().all().get(scheme - 2).name() + ", or its snapshot";
      throw new BadInputException(
          these + " must come straight after " + before + "; list the schemes in the calls' order");
    }
    Set<Field> needed = EnumSet.copyOf(spec.fieldsAt(scheme));
    needed.addAll(tendencies.keySet());
    for (Field field : needed) {
      if (!known.contains(field)) {
        throw new BadInputException(
            these + " are added to the last snapshot, which therefore needs " + field.label());
      }
      double[] rates = tendencies.get(field);
      if (rates != null && rates.length != get(built, field).length) {
        throw new BadInputException(
            String.format(
                "%s have %d values of %s, and the snapshot has %d",
                these, rates.length, field.label(), get(built, field).length));
      }
    }
  }
}
