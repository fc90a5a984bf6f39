package org.msebudget.cli.pipeline;

import java.nio.file.Path;
import org.apache.kafka.clients.admin.KafkaAdminClient;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.schemas.Wire;
import org.slf4j.LoggerFactory;

/** Loads, on another core while the broker starts, what is needed as soon as it has. */
final class Preloader {
  private Preloader() {}

  static void begin(Path stateDir) {
    Thread thread = new Thread(() -> load(stateDir), "msebudget-preloader");
    thread.setDaemon(true);
    thread.start();
  }

  private static void load(Path stateDir) {
    try {
      BudgetService.prepare(stateDir);
      Wire.prepare();
      for (Class<?> type :
          new Class<?>[] {KafkaAdminClient.class, ConsumerConfig.class, ProducerConfig.class}) {
        Class.forName(type.getName());
      }
    } catch (ClassNotFoundException | RuntimeException e) {
      LoggerFactory.getLogger(Preloader.class)
          .info("this will be tried again when it is needed", e);
    }
  }
}
