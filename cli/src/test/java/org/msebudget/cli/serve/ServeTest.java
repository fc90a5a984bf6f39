package org.msebudget.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.Main;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.Health;
import org.msebudget.core.testing.Command;

/** What {@code serve}, as a process, says and does when its surroundings fail it. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ServeTest {
  @TempDir Path folder;

  @Test
  void itWarnsOfALoopbackNameAnswersPastIdleClientsAndSaysThatItsFolderHasGone() throws Exception {
    Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 node7 localhost\n");
    Path data = folder.resolve("data");
    try (Background serve =
        new Background(
            Cli.java(
                List.of("-Djdk.net.hosts.file=" + hosts),
                Main.class,
                "serve",
                "--data-dir=" + data,
                "--broker-host=node7",
                "--broker-port=0",
                "--partitions=1",
                "--http-port=0"))) {
      URI page = URI.create(serve.await("Page: +(\\S+)\\n"));
      assertThat(serve.output()).containsOnlyOnce("warning: 'node7' resolves to 127.0.0.1");
      Eventually.until("health", () -> Health.at(page.getPort()).isUp());
      answersPastIdleClients(page.getPort());

      Files.move(data, folder.resolve("elsewhere"));
      assertThat(serve.finish()).isEqualTo(1);
      assertThat(serve.output()).containsPattern("msebudget: the folder .*data.* was removed");
    }

    Files.delete(folder.resolve("elsewhere/kafka/meta.properties"));
    Command purged =
        Cli.run(
            "serve", "--data-dir", folder.resolve("elsewhere"), "--broker-port=0", "--http-port=0");
    assertThat(purged.status()).isEqualTo(2);
    assertThat(purged.err()).contains("has lost some of its files");
  }

  /** They have sent nothing, half a request, or a request without the body that it announces. */
  private static void answersPastIdleClients(int port) throws Exception {
    List<String> starts =
        List.of("", "GET /hea", "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n");
    List<Socket> idle = new ArrayList<>();
    try {
      for (int n = 0; n < 30; n++) {
        idle.add(new Socket(InetAddress.getLoopbackAddress(), port));
        idle.get(n).getOutputStream().write(starts.get(n % 3).getBytes(StandardCharsets.UTF_8));
      }
      assertThat(Health.at(port).isUp()).isTrue();
      // Had the answer waited for their time to run out, this one would have been closed.
      idle.get(1).getOutputStream().write("lth HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.UTF_8));
      assertThat(idle.get(1).getInputStream().readAllBytes())
          .asString(StandardCharsets.UTF_8)
          .contains("200 OK");
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  @Test
  void aStartThatSticksSaysOnWhatAndEnds() throws IOException, InterruptedException {
    int port = EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        Background serve =
            new Background(
                Cli.process(
                    "serve",
                    "--data-dir=" + folder,
                    "--bootstrap-server=127.0.0.1:" + silent.getLocalPort(),
                    "--start-timeout=8",
                    "--http-port=" + port))) {
      serve.await("waiting for the broker to answer");
      assertThat(Health.at(port))
          .isEqualTo(
              new Health(
                  503,
                  "{\"status\":\"down\",\"topology\":\"CREATED\",\"waiting_for\":\"the broker to answer\"}"));
      assertThat(serve.finish()).isEqualTo(1);
      assertThat(serve.output())
          .contains("gave up after 8 s without progress, waiting for the broker");
    }
    assertThat(folder.resolve("msebudget.log"))
        .content()
        .contains("the thread main", "ServeCommand.run");
  }
}
