package org.msebudget.shim.sidecar.convert;

import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Names;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.sidecar.wire.HostOptions;

/** The host's arrays that add up to qi and to ql, as the options of those names list them. */
public final class WaterSpecies {
  private static final int MOST = 16;

  private final Map<Field, List<String>> names = new EnumMap<>(Field.class);

  WaterSpecies(HostOptions options) {
    for (Field phase : List.of(Field.QI, Field.QL)) {
      Option option = Option.named(phase.label());
      if (options.has(option)) {
        List<String> listed = List.of(options.get(option).text().split("[\\s,+]+"));
        Limits.check("the number of species in " + phase.label(), listed.size(), 1, MOST);
        listed.forEach(name -> Names.requireName("species", name));
        names.put(phase, listed);
      }
    }
  }

  /** The fields that have such a list. */
  public Set<Field> phases() {
    return names.keySet();
  }

  /** The arrays that make a field, in the order in which they are added. */
  public List<String> of(Field field) {
    return names.getOrDefault(field, List.of(field.label()));
  }

  /** Calls find their arrays by name, so no two may share one. */
  public void requireOwnNames(RunSpec spec, Optional<String> ofTheta) {
    Set<String> taken = new HashSet<>(spec.fluxNames());
    spec.fields().stream()
        .filter(field -> !names.containsKey(field))
        .forEach(field -> taken.add(field.label()));
    names.forEach(
        (phase, listed) -> {
          for (String name : listed) {
            if (!taken.add(name)) {
              throw Option.named(phase.label())
                  .refusal(
                      "has "
                          + Text.quote(name)
                          + ", which is the name of another array; rename it");
            }
          }
        });
  }
}
