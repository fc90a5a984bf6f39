package org.msebudget.monitor.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.streams.KafkaStreams;
import org.msebudget.app.metrics.Metrics;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.schemas.Cluster;

/** Serves what there is to see of a cluster's runs and of one topology instance. */
public final class Monitor implements AutoCloseable {
  private static final int THREADS = 6;

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final Metrics metrics;
  private final Site site;

  /** Starts to listen, or throws if the address cannot be had. */
  public Monitor(InetSocketAddress address, Cluster cluster, BudgetService service)
      throws IOException {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    server = HttpServer.create(address, 0);
    metrics = new Metrics(cluster, service);
    route(
        "/metrics",
        exchange -> Reply.text(exchange, 200, "text/plain; version=0.0.4", metrics.scrape()));
    route("/health", exchange -> health(exchange, service.streams().state()));
    site = new Site(address, cluster);
    route("/", site);
    server.setExecutor(threads);
    server.start();
  }

  private void route(String path, HttpHandler handler) {
    server.createContext(
        path,
        exchange -> {
          try (exchange) {
            handler.handle(exchange);
          }
        });
  }

  private static void health(HttpExchange exchange, KafkaStreams.State state) throws IOException {
    boolean up = state == KafkaStreams.State.RUNNING;
    String body = "{\"status\":\"" + (up ? "up" : "down") + "\",\"topology\":\"" + state + "\"}";
    Reply.text(exchange, up ? 200 : 503, "application/json", body);
  }

  /** The page's address, ending in a slash. */
  public String url() {
    InetSocketAddress address = server.getAddress();
    String host = address.getAddress().isAnyLocalAddress() ? "localhost" : address.getHostString();
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + address.getPort()
        + "/";
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    site.close();
    metrics.close();
  }
}
