package org.msebudget.cli.disk;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.TopicPartition;
import org.msebudget.schemas.Topic;

/**
 * The files of one partition. Kafka writes to the last, and can delete or compact only the others.
 *
 * @param segments by the offset of their first record; never empty
 */
record PartitionLog(TopicPartition partition, NavigableMap<Long, File> segments) {
  private static final Pattern FOLDER = Pattern.compile("(?!__cluster_metadata)(.+)-(\\d{1,9})");
  private static final Pattern SEGMENT = Pattern.compile("(\\d{20})\\.log");

  /** A number of bytes into the segment that starts at an offset. */
  record Place(long segment, long bytes) {
    static final Place START = new Place(0, 0);
  }

  /** Lists the partitions of some topics in a broker's folder. */
  static List<PartitionLog> in(Path kafka, Predicate<String> topics) {
    List<PartitionLog> logs = new ArrayList<>();
    for (Matcher name : names(kafka.toFile(), FOLDER)) {
      if (topics.test(name.group(1))) {
        File folder = kafka.resolve(name.group()).toFile();
        NavigableMap<Long, File> segments = new TreeMap<>();
        names(folder, SEGMENT)
            .forEach(s -> segments.put(Long.parseLong(s.group(1)), new File(folder, s.group())));
        if (!segments.isEmpty()) {
          int number = Integer.parseInt(name.group(2));
          logs.add(new PartitionLog(new TopicPartition(name.group(1), number), segments));
        }
      }
    }
    return logs;
  }

  private static List<Matcher> names(File folder, Pattern pattern) {
    return Arrays.stream(Objects.requireNonNullElse(folder.list(), new String[0]))
        .map(pattern::matcher)
        .filter(Matcher::matches)
        .toList();
  }

  static boolean isInput(String topic) {
    return Topic.SNAPSHOTS.prefixOf(topic).isPresent();
  }

  /** Whether a topology reads this topic. */
  static boolean isProcessed(String topic) {
    return isInput(topic) || Topic.SHARES.prefixOf(topic).isPresent();
  }

  Place end() {
    return new Place(segments.lastKey(), segments.lastEntry().getValue().length());
  }

  /** About where an offset lies, if the records of a segment are of one size. */
  Place place(long offset, long endOffset) {
    var segment = segments.floorEntry(offset);
    if (segment == null) {
      return Place.START;
    }
    long first = segment.getKey();
    long next = Objects.requireNonNullElse(segments.higherKey(offset), endOffset);
    long bytes = segment.getValue().length();
    return new Place(first, offset >= next ? bytes : bytes * (offset - first) / (next - first));
  }

  long bytesAfter(Place place) {
    long all = segments.tailMap(place.segment()).values().stream().mapToLong(File::length).sum();
    return Math.max(0, all - (segments.containsKey(place.segment()) ? place.bytes() : 0));
  }
}
