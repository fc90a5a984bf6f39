package org.msebudget.core.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;

/** Asks for every term's mean in equal bins of one term, whose own units the range is in. */
public record Composite(String term, double from, double to, int bins) {
  private static final String NUMBER = "([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eEdD][+-]?\\d+)?)";
  private static final Pattern FORM =
      Pattern.compile("(\\w+)=" + NUMBER + "," + NUMBER + ",(\\d{1,9})");

  public Composite {
    String what = "the composite by " + Text.quote(term);
    Limits.check("the number of bins of " + what, bins, 1, Limits.BINS);
    if (!Double.isFinite(to - from) || !(from + (to - from) / bins / 2 > from)) {
      throw new BadInputException(what + " needs a finite range, with FROM less than TO");
    }
  }

  /** Reads one or more of {@code TERM=FROM,TO,BINS}, with blanks or semicolons between them. */
  public static List<Composite> parse(String list) {
    String tight = list.strip().replaceAll("\\s+", " ").replaceAll(" ?([=,]) ?", "$1");
    return Arrays.stream(tight.split("[ ;]+", -1)).map(Composite::parseOne).toList();
  }

  /** In the order of their terms' names. Too many are refused, and two that differ for a term. */
  public static List<Composite> ordered(List<Composite> composites) {
    Map<String, Composite> byTerm = new TreeMap<>();
    for (Composite composite : composites) {
      Composite other = byTerm.put(composite.term(), composite);
      if (other != null && !other.equals(composite)) {
        throw new BadInputException("there are two composites by " + Text.quote(composite.term()));
      }
    }
    Limits.check("the number of composites", byTerm.size(), 0, Limits.COMPOSITES);
    return List.copyOf(byTerm.values());
  }

  private static Composite parseOne(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(
          "the composite "
              + Text.quote(text)
              + " must be written as TERM=FROM,TO,BINS, as in column_water=0,80,40");
    }
    return new Composite(
        parts.group(1),
        number(parts.group(2)),
        number(parts.group(3)),
        Integer.parseInt(parts.group(4)));
  }

  /** Fortran writes exponents with a d. */
  private static double number(String text) {
    return Double.parseDouble(text.replaceAll("[dD]", "e"));
  }

  /**
   * The bins asked for, with one before them for all below the range and one after for the rest.
   */
  public int allBins() {
    return bins + 2;
  }

  /** The edges of {@link #allBins}; the first and last are infinite. A bin has its lower edge. */
  public double[] edges() {
    double[] edges = new double[allBins() + 1];
    Arrays.setAll(edges, n -> from + (n - 1) * ((to - from) / bins));
    edges[0] = Double.NEGATIVE_INFINITY;
    edges[bins + 1] = to;
    edges[bins + 2] = Double.POSITIVE_INFINITY;
    return edges;
  }

  /** The middles of {@link #allBins}, as if the two open ones were as wide as the others. */
  public double[] centres() {
    double[] centres = new double[allBins()];
    Arrays.setAll(centres, n -> from + (n - 0.5) * ((to - from) / bins));
    return centres;
  }
}
