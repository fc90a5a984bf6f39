package org.msebudget.monitor.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.msebudget.app.metrics.DiskUse;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.monitor.report.Assets;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.WrittenSchemas;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Routes the requests for the page and its API, and refuses those that it should not answer. */
final class Site implements HttpHandler, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Site.class);
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:;"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  private static final Pattern OF_RUN = Pattern.compile("/api/v1/runs/([^/]+)/(files/)?([^/]+)");

  private final InetSocketAddress address;
  private final Pattern ownHost;
  private final Cluster cluster;
  private final Supplier<Optional<DiskUse>> disk;
  private final Downloads downloads;
  private @Nullable Api api;
  private boolean closed;

  Site(InetSocketAddress address, Cluster cluster, Supplier<Optional<DiskUse>> disk) {
    this.disk = disk;
    this.address = address;
    this.cluster = cluster;
    downloads = new Downloads(cluster);
    ownHost =
        Pattern.compile(
            "(localhost|127(\\.[0-9]+){3}|\\[(::1|(0:){7}1)]|"
                + Pattern.quote(address.getHostString())
                + ")(:[0-9]+)?",
            Pattern.CASE_INSENSITIVE);
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Security-Policy", POLICY);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
    headers.set("Cache-Control", "no-store");
    try {
      admit(exchange);
      answer(exchange);
    } catch (Refusal e) {
      refuse(exchange, e.status(), e);
    } catch (BadInputException e) {
      refuse(exchange, 404, e);
    } catch (RuntimeException e) {
      if (!Thread.currentThread().isInterrupted()) {
        LOG.warn("cannot answer {}", Text.quote(exchange.getRequestURI().toString()), e);
      }
      refuse(exchange, 503, e);
    }
  }

  private void admit(HttpExchange exchange) {
    // Any site can point a name of its own at 127.0.0.1, and its scripts could then read results.
    String host = String.valueOf(exchange.getRequestHeaders().getFirst("Host"));
    if (address.getAddress().isLoopbackAddress() && !ownHost.matcher(host).matches()) {
      throw new Refusal(403, "this server answers to localhost, not to " + Text.quote(host));
    }
    if (!exchange.getRequestMethod().equals("GET")) {
      exchange.getResponseHeaders().set("Allow", "GET");
      throw new Refusal(405, "only GET is allowed");
    }
  }

  private void answer(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    switch (path) {
      case "/" ->
          Reply.text(
              exchange,
              200,
              "text/html",
              Assets.html(
                  "<link rel=\"stylesheet\" href=\"page.css\">",
                  "<script src=\"page.js\"></script>"));
      case "/page.css" -> Reply.text(exchange, 200, "text/css", Assets.style());
      case "/page.js" -> Reply.text(exchange, 200, "text/javascript", Assets.liveScript());
      case "/api/v1/runs" -> json(exchange, 200, api().runs(disk.get()));
      case "/api/v1/schemas" -> {
        ObjectNode schemas = JsonNodeFactory.instance.objectNode();
        WrittenSchemas.all().forEach((key, text) -> schemas.putRawValue(key, new RawValue(text)));
        json(exchange, 200, schemas);
      }
      default -> answerForRun(exchange, path);
    }
  }

  private void answerForRun(HttpExchange exchange, String path) throws IOException {
    Matcher route = OF_RUN.matcher(path);
    if (!route.matches()) {
      throw new Refusal(404, "there is nothing at " + Text.quote(path));
    }
    if (route.group(2) != null) {
      downloads.send(exchange, route.group(1), route.group(3));
    } else {
      Query query = Query.parse(exchange.getRequestURI().getRawQuery());
      json(exchange, 200, api().document(route.group(1), route.group(3), query));
    }
  }

  /** Made at the first request, so that a run that nobody watches pays nothing for the page. */
  private synchronized Api api() {
    if (closed) {
      throw new Refusal(503, "the server is stopping");
    }
    if (api == null) {
      api = new Api(cluster);
    }
    return api;
  }

  private static void refuse(HttpExchange exchange, int status, RuntimeException why)
      throws IOException {
    String message = why.getMessage() == null ? why.toString() : why.getMessage();
    if (exchange.getRequestMethod().equals("HEAD")) {
      Reply.text(exchange, status, "application/json", "");
    } else {
      json(exchange, status, JsonNodeFactory.instance.objectNode().put("error", message));
    }
  }

  private static void json(HttpExchange exchange, int status, JsonNode body) throws IOException {
    Reply.text(exchange, status, "application/json", body.toString());
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (api != null) {
      api.close();
    }
  }
}
