package org.msebudget.cli.serve;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.cli.serve.HungTransactions.Hung;
import org.msebudget.cli.serve.HungTransactions.Writer;
import org.msebudget.core.Lookup;
import org.msebudget.core.Text;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Aborts the hung transactions of {@code serve}'s own broker, or says what that would cost. */
public final class Repair {
  public static final String FLAG = "--abort-hung-transactions";

  private static final Logger LOG = LoggerFactory.getLogger(Repair.class);

  /** What a topic holds, by the end of its name. */
  private static final Map<String, String> CONTENTS =
      Map.of(
          Topic.BUDGETS.under(""),
          "the terms of single steps",
          Topic.STATISTICS.under(""),
          "statistics of days, months or years",
          Topic.SHARES.under(""),
          "steps on their way to the area means and the verdict",
          Topic.SUMMARIES.under(""),
          "area means of single steps",
          Topic.STATUS.under(""),
          "the latest status",
          Topic.ALERTS.under(""),
          "alerts",
          "-tiles-changelog",
          "steps in the sums of the open day, month and year",
          "-runs-changelog",
          "steps in the sums behind the verdict",
          "__consumer_offsets",
          "the note of how far the input was processed");

  private Repair() {}

  /**
   * Call this before the topology starts.
   *
   * @param stateDir the topology's local state, which is rebuilt if anything is aborted
   * @param force whether to abort also what may be part of a commit
   */
  public static void of(Cluster cluster, Path dataDir, Path stateDir, boolean force) {
    try (HungTransactions transactions = new HungTransactions(cluster)) {
      List<Hung> all = transactions.find();
      String stake =
          all.stream()
              .filter(hung -> !hung.abortsWhole())
              .map(hung -> stake(cluster, hung))
              .collect(joining(" "));
      if (!stake.isEmpty() && !force) {
        throw new UncheckedIOException(
            "the broker has left a transaction hanging, so that nothing after it can be read, and"
                + " starting again will not help. It may have been committed in part. "
                + stake
                + " To go on at that price, add "
                + FLAG
                + " to your command once: msebudget serve --data-dir "
                + Text.quote(dataDir.toString())
                + " "
                + FLAG,
            new IOException("a hung transaction"));
      }
      Path stores = stateDir.resolve(cluster.prefix());
      if (!all.isEmpty() && Files.exists(stores)) {
        // They may hold what is about to be taken back.
        new Scratch(stores).close();
      }
      all.forEach(transactions::abort);
      if (!all.isEmpty()) {
        LOG.warn(
            "aborted a transaction that the broker had left hanging. {}",
            stake.isEmpty() ? "Its input is processed again, and nothing is lost." : stake);
      }
    }
  }

  private static String stake(Cluster cluster, Hung hung) {
    Set<String> contents = new TreeSet<>();
    Set<String> runs = new TreeSet<>();
    try (Consumer<String, byte[]> uncommitted =
        new KafkaConsumer<>(
            cluster.config(Map.of()), new StringDeserializer(), new ByteArrayDeserializer())) {
      for (Writer part : hung.parts()) {
        String topic = part.partition().topic();
        contents.add(
            CONTENTS.entrySet().stream()
                .filter(kind -> topic.endsWith(kind.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("records of " + topic));
        if (!topic.startsWith("__")) {
          addRuns(uncommitted, part, runs);
        }
      }
    }
    return "Aborting it drops, of what was written at "
        + hung.time().truncatedTo(ChronoUnit.SECONDS)
        + ": "
        + String.join("; ", contents)
        + ". The results of "
        + (runs.isEmpty() ? "the runs that were live then" : "these runs")
        + " may then be incomplete or wrong, so compute them anew with `msebudget replay --run`"
        + (runs.isEmpty() ? "." : ": " + Text.oneLine(String.join(", ", runs)) + ".");
  }

  private static void addRuns(Consumer<String, byte[]> consumer, Writer part, Set<String> runs) {
    TopicPartition partition = part.partition();
    consumer.assign(Set.of(partition));
    consumer.seek(partition, part.state().currentTransactionStartOffset().orElseThrow());
    long end = Lookup.get(consumer.endOffsets(Set.of(partition)), partition);
    while (consumer.position(partition) < end) {
      for (var record : consumer.poll(Duration.ofMillis(100))) {
        if (record.key() != null && record.key().matches("(?s)\\p{Alnum}.*")) {
          runs.add(Keys.run(record.key()));
        }
      }
    }
  }
}
