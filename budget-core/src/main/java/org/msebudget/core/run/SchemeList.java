package org.msebudget.core.run;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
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
    Set<Flux> claimed = EnumSet.noneOf(Flux.class);
    for (Scheme scheme : all) {
      if (!names.add(scheme.name())) {
        throw new BadInputException("the scheme " + scheme.name() + " is listed twice");
      }
      for (Flux flux : scheme.fluxes()) {
        if (!claimed.add(flux)) {
          throw new BadInputException("two schemes answer for the flux " + flux.label());
        }
      }
    }
    if (all.stream().filter(scheme -> scheme.kind() == Kind.CORE).count() != 1) {
      throw new BadInputException(
          "exactly one scheme must be the dynamical core: call it dynamics, or write NAME=core");
    }
  }

  /**
   * Reads a list such as {@code pbl=hfls+hfss moist=prsn rrtm=rad fv=core filter=dynamics}. A bare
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
    if (all.stream().filter(scheme -> !scheme.isPhysics()).count() == 1) {
      all.replaceAll(s -> s.isPhysics() ? s : new Scheme(s.name(), Kind.CORE, List.of()));
    }
    return new SchemeList(all);
  }

  private static Scheme explicit(String word) {
    String name = word.substring(0, word.indexOf('='));
    String part = word.substring(name.length() + 1).toLowerCase(Locale.ROOT);
    return switch (part) {
      case "core" -> new Scheme(name, Kind.CORE, List.of());
      case "dynamics" -> new Scheme(name, Kind.DYNAMICS, List.of());
      case "physics" -> new Scheme(name, Kind.PHYSICS, List.of());
      default ->
          new Scheme(
              name,
              Kind.PHYSICS,
              List.of(part.split("\\+", -1)).stream().map(label -> source(word, label)).toList());
    };
  }

  private static Flux source(String word, String label) {
    return Scheme.SOURCES.stream()
        .filter(flux -> flux.label().equals(label))
        .findAny()
        .orElseThrow(
            () ->
                new BadInputException(
                    "in the scheme "
                        + Text.quote(word)
                        + ", what follows = must be core, dynamics, physics, or some of hfls, hfss,"
                        + " rad and prsn joined by +"));
  }

  private static Scheme byName(String name, List<Scheme> explicit) {
    String usual = name.toLowerCase(Locale.ROOT);
    if (usual.equals("dynamics")) {
      boolean coreNamed = explicit.stream().anyMatch(scheme -> scheme.kind() == Kind.CORE);
      return new Scheme(name, coreNamed ? Kind.DYNAMICS : Kind.CORE, List.of());
    }
    List<Flux> fluxes =
        new ArrayList<>(
            switch (usual) {
              case "turbulence" -> List.of(Flux.HFLS, Flux.HFSS);
              case "cloud" -> List.of(Flux.PRSN);
              case "radiation" -> List.of(Flux.RAD);
              default -> List.<Flux>of();
            });
    explicit.forEach(scheme -> fluxes.removeAll(scheme.fluxes()));
    return new Scheme(name, Kind.PHYSICS, fluxes);
  }

  public int boundaries() {
    return all.size() + 1;
  }

  /** The boundary before the dynamical core; the next one follows it. */
  public int beforeCore() {
    return all.stream().map(Scheme::kind).toList().indexOf(Kind.CORE);
  }

  /** Whether gradients, and so winds and halos, are needed at this boundary. */
  public boolean besideCore(int boundary) {
    int before = beforeCore();
    return boundary == before || boundary == before + 1;
  }

  /** The list with every scheme's part spelled out, as {@link #parse} reads it. */
  @Override
  public String toString() {
    return all.stream().map(s -> s.name() + "=" + part(s)).collect(Collectors.joining(" "));
  }

  private static String part(Scheme scheme) {
    return scheme.fluxes().isEmpty()
        ? scheme.kind().name().toLowerCase(Locale.ROOT)
        : scheme.fluxes().stream().map(Flux::label).collect(Collectors.joining("+"));
  }
}
