package org.msebudget.shim.sidecar.wire;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;

/** The named texts and arrays that open a run. It knows which were asked for, to catch a typo. */
public final class Options {
  private static final int MOST = 256;

  private final Protocol protocol;
  private final Map<String, Object> values = new LinkedHashMap<>();
  private final Set<String> asked = new TreeSet<>();

  /** Reads an {@link Message.Kind#OPEN} frame. Of two values under one name, the later stands. */
  public Options(Message frame) {
    protocol = Protocol.of(frame.expect(Message.Kind.OPEN).int32());
    while (frame.hasMore()) {
      String name = frame.text();
      int valueBytes = frame.int32();
      if (valueBytes == 0) {
        values.put(name, frame.text().strip());
      } else {
        Shape shape = frame.shape(name, valueBytes);
        values.put(name, new HostArray(shape, frame.bytes(shape.bytes())));
      }
      Limits.check("the number of options", values.size(), 0, MOST);
    }
  }

  public Protocol protocol() {
    return protocol;
  }

  public static BadInputException refusal(String name, String rule) {
    return new BadInputException("the option " + Text.quote(name) + " " + rule);
  }

  public boolean has(String name) {
    asked.add(name);
    return values.containsKey(name);
  }

  /** Refuses any of these options, which contradict what {@code since} says. */
  public void forbid(List<String> names, String since) {
    for (String name : names) {
      if (has(name)) {
        throw refusal(name, "must be left out, since " + since);
      }
    }
  }

  private Object value(String name) {
    asked.add(name);
    return Optional.ofNullable(values.get(name)).orElseThrow(() -> refusal(name, "is required"));
  }

  public String text(String name) {
    if (value(name) instanceof String text) {
      return text;
    }
    throw refusal(name, "must be text");
  }

  /** A text as it is, or one number as a text that is read back to the same bits. */
  public String textOrNumber(String name) {
    return value(name) instanceof String text ? text : Double.toString(number(name));
  }

  public HostArray array(String name) {
    if (value(name) instanceof HostArray array) {
      return array;
    }
    throw refusal(name, "must be an array of reals");
  }

  /** The words of a list; none if it is absent. */
  public List<String> words(String name) {
    String text = has(name) ? text(name) : "";
    return text.isEmpty() ? List.of() : List.of(text.split("[\\s,]+"));
  }

  /** One of the choices, given in any letter case; the first if the option is absent. */
  public String choice(String name, String... choices) {
    String text = has(name) ? text(name) : choices[0];
    return Arrays.stream(choices)
        .filter(text::equalsIgnoreCase)
        .findAny()
        .orElseThrow(
            () ->
                refusal(
                    name,
                    "is " + Text.quote(text) + ", and must be " + String.join(" or ", choices)));
  }

  public boolean flag(String name) {
    return choice(name, "no", "yes").equals("yes");
  }

  /** Numbers given as an array or as text. */
  public double[] numbers(String name) {
    return numbers(name, Limits.AXIS);
  }

  public double[] numbers(String name, int most) {
    if (value(name) instanceof HostArray array) {
      Limits.check("the length of " + name, array.shape().count(), 1, most);
      return array.toDoubles();
    }
    try {
      return words(name).stream().mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException e) {
      throw refusal(name, "is " + Text.quote(text(name)) + ", and must be numbers");
    }
  }

  public double number(String name) {
    double[] numbers = numbers(name);
    if (numbers.length != 1) {
      throw refusal(name, "must be one number");
    }
    return numbers[0];
  }

  public double number(String name, double otherwise) {
    return has(name) ? number(name) : otherwise;
  }

  /** Whole numbers within a range. */
  public int[] integers(String name, int least, int most) {
    double[] numbers = numbers(name, Limits.COLUMNS);
    for (double number : numbers) {
      if (!(number >= least && number <= most) || number != Math.rint(number)) {
        throw refusal(
            name,
            "has " + Text.number(number) + ", and takes integers from " + least + " to " + most);
      }
    }
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }

  public int integer(String name, int least, int most) {
    int[] integers = integers(name, least, most);
    if (integers.length != 1) {
      throw refusal(name, "must be one integer");
    }
    return integers[0];
  }

  /** The names that start with this prefix, in the order given. */
  public List<String> names(String prefix) {
    asked.add(prefix + "NAME");
    return values.keySet().stream().filter(name -> name.startsWith(prefix)).toList();
  }

  /** Refuses any option that has not been asked for. */
  public void requireAllKnown() {
    for (String name : values.keySet()) {
      if (!asked.contains(name)) {
        throw refusal(name, "is unknown; this sidecar takes " + String.join(", ", asked));
      }
    }
  }
}
