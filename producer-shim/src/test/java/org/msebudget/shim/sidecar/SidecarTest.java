package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.shim.sidecar.wire.Message;
import org.msebudget.shim.sidecar.wire.MessageBuilder;

@EnabledOnOs(OS.LINUX)
class SidecarTest {
  @TempDir Path folder;
  private final RecordingShim shim = new RecordingShim();

  private Path socket() {
    return folder.resolve("own/socket");
  }

  private Sidecar start() throws IOException {
    return Sidecar.start(new PrivateSocket(socket()), shim, ScriptedHost.NO_MESH, line -> {});
  }

  private SocketChannel connect() throws IOException {
    return SocketChannel.open(UnixDomainSocketAddress.of(socket()));
  }

  /** Opens a run on a ring in this file, and gives the sidecar's message. */
  private static String open(SocketChannel rank, Path ring, String mode) throws IOException {
    rank.write(ByteBuffer.wrap(new ScriptedHost().opening()));
    Message plan =
        Message.read(Channels.newInputStream(rank), Message.LONGEST).expect(Message.Kind.PLAN);
    plan.int32();
    int bytes =
        IntStream.range(0, plan.int32())
            .mapToObj(place -> plan.text())
            .mapToInt(name -> Long.bitCount(plan.int64()) * plan.int32())
            .sum();
    Files.write(ring, new byte[bytes]);
    Files.setPosixFilePermissions(ring, PosixFilePermissions.fromString(mode));
    rank.write(
        ByteBuffer.wrap(new MessageBuilder(Message.Kind.MEMORY).int32(1).text("" + ring).build()));
    Message reply = Message.read(Channels.newInputStream(rank), Message.LONGEST);
    reply.int64();
    return reply.text();
  }

  @Test
  void isPrivateAndLeavesNothingBehind() throws Exception {
    Path ring = folder.resolve("msebudget-ring");
    try (Sidecar sidecar = start();
        SocketChannel rank = connect()) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(socket())))
          .isEqualTo("rw-------");
      assertThat(open(rank, ring, "rw-------")).isEmpty();
      assertThat(ring).doesNotExist();
      sidecar.close();
      assertThat(shim.events).containsExactly("open", "close 0");
      assertThat(socket()).doesNotExist();
    }
  }

  @Test
  void refusesMemoryThatOthersCanReadOrThatIsNoRing() throws Exception {
    try (Sidecar sidecar = start()) {
      assertThat(sidecar.isIdleFor(Duration.ZERO)).isFalse();
      try (SocketChannel first = connect();
          SocketChannel second = connect()) {
        assertThat(open(first, folder.resolve("msebudget-a"), "rw-r-----")).contains("other users");
        assertThat(open(second, folder.resolve("notes"), "rw-------")).contains("not the ring");
      }
      sidecar.close();
      assertThat(sidecar.isIdleFor(Duration.ZERO)).isTrue();
      assertThat(sidecar.isIdleFor(Duration.ofHours(1))).isFalse();
      assertThat(folder.resolve("notes")).exists();
      assertThat(shim.events).isEmpty();
    }
  }

  @Test
  void hangsUpOnAnotherUserEvenIfTheModeLetsThemIn() throws Exception {
    Assumptions.assumeTrue(Files.getAttribute(folder, "unix:uid").equals(0), "needs root");
    String client =
        """
        import os, socket, sys
        os.setuid(int(sys.argv[2]))
        s = socket.socket(socket.AF_UNIX)
        s.connect(sys.argv[1])
        try:
            s.send(bytes(8))
            print(len(s.recv(100)) > 0)
        except ConnectionError:
            print(False)
        """;
    String python = Outside.python("socket");
    try (Sidecar unused = start()) {
      for (Path path : new Path[] {folder, socket().getParent(), socket()}) {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwxrwxrwx"));
      }
      assertThat(Command.run(python, "-c", client, socket(), 0).ok().out()).contains("True");
      assertThat(Command.run(python, "-c", client, socket(), 65534).ok().out()).contains("False");
    }
  }

  @Test
  void replacesOnlyASocketThatNobodyServes() throws Exception {
    Files.createDirectory(socket().getParent());
    try (var dead = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      dead.bind(UnixDomainSocketAddress.of(socket()));
    }
    try (Sidecar sidecar = start()) {
      assertThatThrownBy(this::start).hasMessageContaining("is in use");
      try (SocketChannel silent = connect()) {
        silent.shutdownOutput();
        assertThat(silent.read(ByteBuffer.allocate(1))).isEqualTo(-1);
      }
      sidecar.close();
      assertThat(sidecar.isIdleFor(Duration.ZERO)).as("no rank has come").isFalse();
    }
    Files.writeString(socket(), "results");
    assertThatThrownBy(this::start).hasMessageContaining("not a socket");
    assertThat(socket()).hasContent("results");
  }

  @Test
  void takesTheLongestPathThatTheLibraryDoesAndNamesTheLimit() throws Exception {
    String longest = folder + "/" + "s".repeat(105 - folder.toString().length());
    new PrivateSocket(Path.of(longest)).close();
    assertThatThrownBy(() -> new PrivateSocket(Path.of(longest + "s")))
        .hasMessageContaining("107 bytes, and the system allows 106");
  }
}
