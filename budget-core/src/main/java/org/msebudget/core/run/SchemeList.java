package org.msebudget.core.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Scheme.Kind;

/**
 * The schemes of a step, in order. Boundary 0 is the start of the step, and boundary n follows the
 * n-th scheme.
 */
public record SchemeList(List<Scheme> all) {
  public static final String MODEL_E3 = "turbulence cloud radiation dynamics";

  public SchemeList {
    Limits.check("the number of schemes", all.size(), 1, Limits.SCHEMES);
    all = List.copyOf(all);
    Set<String> names = new HashSet<>();
    for (Scheme scheme : all) {
      if (!names.add(scheme.name())) {
        throw new BadInputException(
            "the scheme "
                + scheme.name()
                + " is listed twice; if it runs twice in a step, number it, as in "
                + scheme.name()
                + "1 and "
                + scheme.name()
                + "2");
      }
    }
    requireEachFluxOnce(all);
    Limits.check("the number of named fluxes", namedFluxes(all).size(), 0, Limits.FLUXES);
    if (all.stream().filter(scheme -> scheme.kind() == Kind.CORE).count() != 1) {
      throw new BadInputException(
          "exactly one scheme must be the dynamical core: call it dynamics, or write NAME=core");
    }
  }

  /** One scheme may subtract what another adds, but no flux counts twice in the step. */
  private static void requireEachFluxOnce(List<Scheme> all) {
    Map<SchemeFlux, Integer> counts = new LinkedHashMap<>();
    Map<String, FluxKind> kinds = new HashMap<>();
    for (SchemeFlux flux : fluxes(all).toList()) {
      counts.merge(new SchemeFlux(1, flux.kind(), flux.name()), flux.sign(), Integer::sum);
      FluxKind other = kinds.putIfAbsent(flux.name(), flux.kind());
      // Snow may be both a part of the precipitation and its frozen part.
      if (other != null
          && other != flux.kind()
          && !(other.isPrecipitation() && flux.kind().isPrecipitation())) {
        throw new BadInputException(
            "the flux "
                + flux.name()
                + " is listed as "
                + other.label()
                + " and as "
                + flux.kind().label()
                + "; give it one kind");
      }
    }
    counts.forEach(
        (flux, count) -> {
          if (Math.abs(count) > 1) {
            throw new BadInputException(
                "two schemes answer for the flux "
                    + flux.label()
                    + "; give each its own part under a name of its own, as "
                    + flux.kind().label()
                    + ":NAME");
          }
        });
  }

  /**
   * Reads a list such as {@code pbl=hfls+hfss moist=pr+prsn sw=rad:qrs fv=core fix=fixer}. A bare
   * name is physics that must conserve, except for ModelE3's four, which take their usual part
   * unless another scheme has claimed it. A lone dynamics scheme is the core.
   */
  public static SchemeList parse(String text) {
    List<String> words = text.isBlank() ? List.of() : List.of(text.strip().split("[\\s,]+", 1000));
    Limits.check("the number of schemes", words.size(), 1, Limits.SCHEMES);
    List<Scheme> explicit =
        words.stream().filter(word -> word.contains("=")).map(SchemeList::explicit).toList();
    List<Scheme> all = new ArrayList<>();
    for (String word : words) {
      all.add(word.contains("=") ? explicit(word) : byName(word, explicit));
    }
    if (all.stream().filter(Scheme::isDynamics).count() == 1) {
      all.replaceAll(s -> s.isDynamics() ? new Scheme(s.name(), Kind.CORE, List.of()) : s);
    }
    return new SchemeList(all);
  }

  private static Scheme explicit(String word) {
    String name = word.substring(0, word.indexOf('='));
    String part = word.substring(name.length() + 1);
    for (Kind kind : Kind.values()) {
      if (kind.label().equalsIgnoreCase(part)) {
        return new Scheme(name, kind, List.of());
      }
    }
    String mixing = Kind.MIXING.label();
    try {
      return part.matches("(?is)" + mixing + "[+-].*")
          ? new Scheme(name, Kind.MIXING, SchemeFlux.parse(part.substring(mixing.length())))
          : new Scheme(name, Kind.PHYSICS, SchemeFlux.parse(part));
    } catch (BadInputException e) {
      throw new BadInputException("in the scheme " + Text.quote(word) + ", " + e.getMessage(), e);
    }
  }

  private static Scheme byName(String name, List<Scheme> explicit) {
    String usual = name.toLowerCase(Locale.ROOT);
    if (usual.equals("dynamics")) {
      boolean coreNamed = explicit.stream().anyMatch(scheme -> scheme.kind() == Kind.CORE);
      return new Scheme(name, coreNamed ? Kind.DYNAMICS : Kind.CORE, List.of());
    }
    List<Flux> fluxes =
        switch (usual) {
          case "turbulence" -> List.of(Flux.HFLS, Flux.HFSS);
          case "cloud" -> List.of(Flux.PRSN);
          case "radiation" -> List.of(Flux.RAD);
          default -> List.of();
        };
    return new Scheme(
        name,
        Kind.PHYSICS,
        fluxes.stream()
            .map(SchemeFlux::of)
            .filter(flux -> fluxes(explicit).noneMatch(flux::equals))
            .toList());
  }

  /** Every item of every scheme. */
  public Stream<SchemeFlux> fluxes() {
    return fluxes(all);
  }

  private static Stream<SchemeFlux> fluxes(List<Scheme> schemes) {
    return schemes.stream().flatMap(scheme -> scheme.fluxes().stream());
  }

  /** The kind of each flux of the user's own naming, in the order of the list. */
  public Map<String, FluxKind> namedFluxes() {
    return namedFluxes(all);
  }

  private static Map<String, FluxKind> namedFluxes(List<Scheme> schemes) {
    Map<String, FluxKind> named = new LinkedHashMap<>();
    fluxes(schemes)
        .filter(flux -> flux.standard().isEmpty())
        .forEach(flux -> named.putIfAbsent(flux.name(), flux.kind()));
    return named;
  }

  /** Whether some scheme answers for this standard flux. */
  public boolean answersFor(Flux flux) {
    return hasItem(item -> item.name().equals(flux.label()));
  }

  /** Whether some scheme has a flux of this kind. */
  public boolean has(FluxKind kind) {
    return hasItem(item -> item.kind() == kind);
  }

  private boolean hasItem(Predicate<SchemeFlux> wanted) {
    for (Scheme scheme : all) {
      for (SchemeFlux item : scheme.fluxes()) {
        if (wanted.test(item)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a run that reports this flux would have no scheme to answer for it. */
  public boolean leavesUnanswered(Flux flux) {
    return (Scheme.SOURCES.contains(flux) || (flux == Flux.PR && has(FluxKind.PR)))
        && !answersFor(flux);
  }

  /** The schemes that mix columns. */
  public List<Scheme> mixing() {
    return all.stream().filter(Scheme::isMixing).toList();
  }

  public int boundaries() {
    return all.size() + 1;
  }

  /** The boundary before the dynamical core; the next one follows it. */
  public int beforeCore() {
    int core = 0;
    while (all.get(core).kind() != Kind.CORE) {
      core++;
    }
    return core;
  }

  /** Whether gradients, and so winds and halos, are needed at this boundary. */
  public boolean besideCore(int boundary) {
    int before = beforeCore();
    return boundary == before || boundary == before + 1;
  }

  /** The list with every scheme's part spelled out, as {@link #parse} reads it. */
  @Override
  public String toString() {
    return all.stream().map(Scheme::toString).collect(Collectors.joining(" "));
  }
}
