package org.msebudget.app.topology.windows;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.OpenWindow;
import org.msebudget.avro.PackedField;
import org.msebudget.core.time.Period;
import org.msebudget.schemas.Tiling;

/**
 * A tile's open window in the store, in as many entries as keep each under a record's limit. A
 * field that is 0 in all its columns, as many leaks and gaps are, is stored with no values.
 */
record StoredWindow(PrefixedStore store, Period period, int columns) {
  Optional<OpenWindow> find() {
    Optional<OpenWindow> found = store.find(key(0), OpenWindow.class);
    found.ifPresent(
        window -> {
          for (int n = 1; n < window.getRecords(); n++) {
            OpenWindow more = store.get(key(n), OpenWindow.class);
            window.setSums(joined(window.getSums(), more.getSums()));
            window.setMoments(joined(window.getMoments(), more.getMoments()));
          }
          joined(window.getSums(), window.getMoments()).stream()
              .filter(field -> !field.getValues().hasRemaining())
              .forEach(field -> field.setValues(zeros()));
        });
    return found;
  }

  void put(long firstDay, long steps, List<PackedField> sums, List<PackedField> moments) {
    ByteBuffer zeros = zeros();
    List<List<PackedField>> records =
        Tiling.records(
            joined(sums, moments).stream()
                .map(
                    f ->
                        f.getValues().equals(zeros)
                            ? new PackedField(f.getName(), ByteBuffer.allocate(0))
                            : f)
                .toList());
    int sumsLeft = sums.size();
    for (int n = 0; n < records.size(); n++) {
      List<PackedField> fields = records.get(n);
      int cut = Math.min(sumsLeft, fields.size());
      sumsLeft -= cut;
      store.put(
          key(n),
          new OpenWindow(
              firstDay,
              steps,
              fields.subList(0, cut),
              fields.subList(cut, fields.size()),
              records.size()));
    }
  }

  void remove() {
    store.remove(key(0));
    for (int n = 1; store.has(key(n)); n++) {
      store.remove(key(n));
    }
  }

  private ByteBuffer zeros() {
    return ByteBuffer.allocate(columns * Double.BYTES);
  }

  private String key(int record) {
    return period.label() + (record == 0 ? "" : "/" + record);
  }

  private static List<PackedField> joined(List<PackedField> first, List<PackedField> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
