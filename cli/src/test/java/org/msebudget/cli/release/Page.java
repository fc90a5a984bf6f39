package org.msebudget.cli.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.msebudget.cli.testing.Background;

/** The routes of a {@code serve} or a {@code demo} that a test has started. */
final class Page {
  private final HttpClient client = HttpClient.newHttpClient();
  private final URI root;

  Page(Background process) {
    root = URI.create(process.await("Page: +(http\\S+)\\s"));
  }

  HttpResponse<String> ask(String route) throws Exception {
    return client.send(
        HttpRequest.newBuilder(root.resolve(route)).build(), HttpResponse.BodyHandlers.ofString());
  }

  /** The body of an answer that must be 200. */
  String get(String route) throws Exception {
    HttpResponse<String> answer = ask(route);
    assertThat(answer.statusCode()).as(route).isEqualTo(200);
    return answer.body();
  }
}
