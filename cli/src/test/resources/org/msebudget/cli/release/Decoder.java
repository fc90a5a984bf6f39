import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.msebudget.core.BadInputException;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Wire;

/**
 * A user's consumer, on a release's jars: {@code Decoder BROKER TOPIC...}. It decodes every record,
 * and prints {@code TOPIC TYPE} for each type that it finds, or {@code TOPIC unreadable}.
 */
public class Decoder {
  public static void main(String[] args) {
    Set<String> found = new TreeSet<>();
    try (Consumer<String, byte[]> consumer = new Cluster(args[0], Map.of()).consumer()) {
      List<TopicPartition> partitions =
          List.of(args).subList(1, args.length).stream()
              .flatMap(topic -> consumer.partitionsFor("msebudget-" + topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(p -> consumer.position(p) < ends.get(p))) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (record.value() != null) {
            found.add(record.topic().replace("msebudget-", "") + " " + type(record.value()));
          }
        }
      }
    }
    found.forEach(System.out::println);
  }

  static String type(byte[] value) {
    try {
      return Wire.decode(value).getSchema().getName();
    } catch (BadInputException e) {
      return "unreadable";
    }
  }
}
