package org.msebudget.monitor.web;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.app.metrics.Metrics;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.schemas.Cluster;

/** Serves what there is to see of a cluster's runs and of one topology instance. */
public final class Monitor implements AutoCloseable {
  private record Shown(BudgetService service, Metrics metrics, Site site) {}

  /** A client that has begun a request has this long to finish it. */
  private static final int REQUEST_SECONDS = 10;

  private final InetSocketAddress address;
  private final HttpServer server;

  /**
   * A request holds a thread while it is read and answered, so a slow one must not take the last.
   */
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private final Supplier<String> starting;
  private volatile @Nullable Shown shown;

  /**
   * Starts to listen, or throws if the address cannot be had. Until {@link #show}, every answer is
   * that it waits for what {@code starting} says.
   */
  public Monitor(InetSocketAddress address, Supplier<String> starting) throws IOException {
    this.address = address;
    this.starting = starting;
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("sun.net.httpserver.maxReqTime", Integer.toString(REQUEST_SECONDS));
    server = HttpServer.create(address, 0);
    route(
        "/metrics",
        now ->
            exchange ->
                Reply.text(exchange, 200, "text/plain; version=0.0.4", now.metrics.scrape()));
    route(
        "/health",
        now -> exchange -> health(exchange, waitingFor(), now.service.streams().state()));
    route("/", Shown::site);
    server.setExecutor(threads);
    server.start();
  }

  /** Serves this cluster and instance from now on. */
  public void show(Cluster cluster, BudgetService service, Supplier<Optional<DiskUse>> disk) {
    Metrics metrics = new Metrics(cluster, service, disk, Clock.systemUTC());
    shown = new Shown(service, metrics, new Site(address, cluster, disk));
  }

  /** Words that follow "waiting for", or none while the instance is healthy. */
  public Optional<String> waitingFor() {
    Shown now = shown;
    return now == null ? Optional.of(starting.get()) : now.service.waitingFor();
  }

  private void route(String path, Function<Shown, HttpHandler> handler) {
    server.createContext(
        path,
        exchange -> {
          try (exchange) {
            Shown now = shown;
            if (now == null) {
              health(exchange, Optional.of(starting.get()), KafkaStreams.State.CREATED);
            } else {
              handler.apply(now).handle(exchange);
            }
          }
        });
  }

  private static void health(
      HttpExchange exchange, Optional<String> waitingFor, KafkaStreams.State state)
      throws IOException {
    ObjectNode body =
        JsonNodeFactory.instance
            .objectNode()
            .put("status", waitingFor.isEmpty() ? "up" : "down")
            .put("topology", state.name());
    waitingFor.ifPresent(what -> body.put("waiting_for", what));
    Reply.text(exchange, waitingFor.isEmpty() ? 200 : 503, "application/json", body.toString());
  }

  /** The page's address, ending in a slash. */
  public String url() {
    InetSocketAddress bound = server.getAddress();
    String host = bound.getAddress().isAnyLocalAddress() ? "localhost" : bound.getHostString();
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + bound.getPort() + "/";
  }

  /** It may be closed twice. */
  @Override
  public void close() {
    if (threads.isShutdown()) {
      return;
    }
    server.stop(0);
    threads.shutdownNow();
    Shown now = shown;
    if (now != null) {
      now.site.close();
      now.metrics.close();
    }
  }
}
