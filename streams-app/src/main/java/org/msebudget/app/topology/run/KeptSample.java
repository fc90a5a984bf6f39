package org.msebudget.app.topology.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.Findings;
import org.msebudget.avro.KeptFields;
import org.msebudget.core.causes.Sample;
import org.msebudget.core.causes.Sampling;
import org.msebudget.core.causes.TileSample;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Statuses;

/**
 * A run's sample and the latest findings on it, as they are in its store, but decoded. Each row has
 * a key of its own there, so that a step writes only the rows that it brings.
 */
final class KeptSample {
  private static final String FINDINGS = "findings";

  /** Rows are dropped only once so many have come, since choosing them takes time. */
  private static final int SLACK = 256;

  final Sampling sampling;

  /** Whether the findings are those of the rows that it has. */
  boolean diagnosed;

  private final int schemes;
  private final PrefixedStore store;
  private final PrefixedStore rows;
  private @Nullable Map<String, double[]> fields;
  private int untrimmed;

  KeptSample(RunSpec spec, PrefixedStore ofRun) {
    sampling = new Sampling(spec);
    schemes = spec.schemes().all().size();
    store = ofRun;
    rows = ofRun.within("sample");
  }

  private Map<String, double[]> fields() {
    if (fields == null) {
      Map<String, double[]> stored = new HashMap<>();
      rows.keys(Integer.MAX_VALUE)
          .forEach(
              key -> stored.putAll(Packed.unpack(rows.get(key, KeptFields.class).getFields())));
      fields = stored;
    }
    return fields;
  }

  /** Takes the clues of a whole step, and passes over those of another release. */
  void add(Map<String, double[]> clues) {
    sampling.trimStep(clues);
    clues.forEach(
        (name, values) -> {
          if (sampling.isRow(name)) {
            put(name, values);
            untrimmed++;
          }
        });
    double[] before = changed();
    double[] now = clues.getOrDefault(TileSample.CHANGED, before);
    double[] ever =
        IntStream.range(0, before.length)
            .mapToDouble(n -> Math.signum(before[n] + now[n]))
            .toArray();
    if (!Arrays.equals(before, ever)) {
      put(TileSample.CHANGED, ever);
    }
    diagnosed = false;
    if (untrimmed > SLACK) {
      trim();
    }
  }

  private void put(String name, double[] values) {
    fields().put(name, values);
    rows.put(name, new KeptFields(Packed.pack(Map.of(name, values))));
  }

  private void trim() {
    List<String> before = List.copyOf(fields().keySet());
    sampling.trimRun(fields());
    before.stream().filter(name -> !fields().containsKey(name)).forEach(rows::remove);
    untrimmed = 0;
  }

  Sample sample() {
    trim();
    return new Sample(sampling, fields());
  }

  /** Positive for each scheme that has changed the state. */
  double[] changed() {
    return fields().getOrDefault(TileSample.CHANGED, new double[schemes]);
  }

  Findings findings() {
    return store.find(FINDINGS, Findings.class).orElseGet(Statuses::noFindings);
  }

  void setFindings(Findings findings) {
    store.put(FINDINGS, findings);
    diagnosed = true;
  }
}
