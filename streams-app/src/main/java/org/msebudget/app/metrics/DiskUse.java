package org.msebudget.app.metrics;

import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.Locale;

/**
 * The data folder of a broker that runs in this process. Sizes are in bytes.
 *
 * @param limit {@code --max-disk}, or what the file system leaves if that is less
 * @param unprocessed input that is waiting for the topology
 */
public record DiskUse(long used, long limit, long unprocessed, Intake intake) {
  /** Whether the broker takes input. */
  public enum Intake {
    OPEN,
    /** Publishers wait now and then for the topology to catch up. */
    HELD_BACK,
    /** Nothing more can give way, so publishers wait until somebody makes room. */
    FULL;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  List<MetricValue> values() {
    return List.of(
        value("disk_used_bytes", "The size of the data folder", used),
        value("disk_limit_bytes", "--max-disk, or what the file system leaves", limit),
        value("disk_unprocessed_bytes", "Input that waits for the topology", unprocessed),
        value("disk_holding_back", "1 while publishers must wait", intake == Intake.OPEN ? 0 : 1),
        value("disk_full", "1 while nothing more can give way", intake == Intake.FULL ? 1 : 0));
  }

  private static MetricValue value(String name, String help, long value) {
    return new MetricValue(name, help, Tags.empty(), (double) value);
  }
}
