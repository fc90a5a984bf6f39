package org.msebudget.shim.sidecar.wire;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.option.ValueForm;
import org.msebudget.core.option.WindPoints;

/** The texts and arrays that open a run. A config file wins over the model's own calls. */
public final class HostOptions {
  private static final int MOST = 256;
  private static final String REGION = Option.REGION.label() + ":";

  private final Protocol protocol;
  private final Settings settings = Settings.ofHost();
  private final Map<Option, HostArray> arrays = new EnumMap<>(Option.class);
  private final Map<String, HostArray> regions = new LinkedHashMap<>();

  /** Reads an {@link Message.Kind#OPEN} frame. Of two values under one name, the later stands. */
  public HostOptions(Message frame) {
    protocol = Protocol.of(frame.expect(Message.Kind.OPEN).int32());
    Map<String, String> texts = new LinkedHashMap<>();
    while (frame.hasMore()) {
      String name = frame.text();
      int valueBytes = frame.int32();
      texts.remove(name);
      if (valueBytes == 0) {
        texts.put(name, frame.text());
      } else {
        Shape shape = frame.shape(name, valueBytes);
        HostArray array = new HostArray(shape, frame.bytes(shape.bytes()));
        if (name.startsWith(REGION)) {
          regions.put(name.substring(REGION.length()), array);
        } else if (Option.named(name).form().kind() == ValueForm.Kind.ARRAY) {
          arrays.put(Option.named(name), array);
        } else {
          Limits.check("the length of " + name, shape.count(), 1, Limits.AXIS);
          texts.put(name, Setting.textOf(array.toDoubles()));
        }
      }
      Limits.check("the number of options", texts.size() + regions.size(), 0, MOST);
    }
    settings.withCalls(texts);
    settings.get(Option.CONFIG).ifPresent(file -> settings.withConfig(file.path()));
    arrays.keySet().removeIf(option -> settings.get(option).isPresent());
  }

  public Protocol protocol() {
    return protocol;
  }

  /** All but the arrays. */
  public Settings settings() {
    return settings;
  }

  /** The maps of the regions by name, in the order given. */
  public Map<String, HostArray> regions() {
    return regions;
  }

  public boolean has(Option option) {
    return arrays.containsKey(option) || settings.get(option).isPresent();
  }

  /** Refuses any of these options, which contradict what {@code since} says. */
  public void forbid(String since, Option... options) {
    for (Option option : options) {
      if (has(option)) {
        throw option.refusal("must be left out, since " + since);
      }
    }
  }

  /** An option that is required. */
  public Setting get(Option option) {
    return settings.get(option).orElseThrow(() -> option.refusal("is required"));
  }

  public HostArray array(Option option) {
    HostArray array = arrays.get(option);
    if (array == null) {
      throw get(option).bad("must be an array of reals");
    }
    return array;
  }

  /** Empty if the option is absent, or is text. */
  public Optional<Shape> shape(Option option) {
    return Optional.ofNullable(arrays.get(option)).map(HostArray::shape);
  }

  public WindPoints winds() {
    return settings
        .get(Option.WINDS)
        .map(given -> given.as(WindPoints::parse))
        .orElse(WindPoints.CENTRES);
  }

  /** The words of a list; none if it is absent. */
  public List<String> words(Option option) {
    return settings.get(option).map(Setting::words).orElse(List.of());
  }

  /** Whether an option has this one of its words, which may be its default. */
  public boolean is(Option option, String word) {
    return settings.word(option).equals(word);
  }

  /** Numbers given as an array or as text. */
  public double[] numbers(Option option, int most) {
    HostArray array = arrays.get(option);
    if (array == null) {
      return get(option).numbers();
    }
    Limits.check("the length of " + option.label(), array.shape().count(), 1, most);
    return array.toDoubles();
  }

  /** Whole numbers within a range. */
  public int[] integers(Option option, int least, int most) {
    double[] numbers = numbers(option, Limits.COLUMNS);
    for (double number : numbers) {
      if (!(number >= least && number <= most) || number != Math.rint(number)) {
        throw option.refusal(
            "has " + Text.number(number) + ", and takes integers from " + least + " to " + most);
      }
    }
    return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
  }
}
