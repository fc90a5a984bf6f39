package org.msebudget.shim.sidecar;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import jdk.net.ExtendedSocketOptions;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;

/** A Unix socket that serves the user who made it, and nobody else. */
public final class PrivateSocket implements AutoCloseable {
  /** Linux has 108 bytes for it, of which Java keeps two. */
  private static final int LONGEST_PATH = 106;

  private static final int FILE_TYPE = 0xf000;
  private static final int SOCKET_TYPE = 0xc000;

  private final Path path;
  private final ServerSocketChannel server;
  private final UserPrincipal user;

  /** Refuses a system that has no sidecar. */
  public static void requireLinux() {
    if (!Files.isDirectory(Path.of("/proc/self"))) {
      throw new BadInputException("the sidecar needs Linux, as the C and Fortran binding does");
    }
  }

  /** The place where the C library looks, unless its host names another. */
  public static Path usualPath() throws IOException {
    String named = System.getenv("MSEBUDGET_SOCKET");
    return Path.of(
        named == null || named.isEmpty() ? "/tmp/msebudget-" + uid() + "/shim.sock" : named);
  }

  /** Batch nodes often have no name for the user, so this asks the kernel. */
  private static Object uid() throws IOException {
    return Files.getAttribute(Path.of("/proc/self"), "unix:uid");
  }

  /** Listens, in place of a socket that a dead sidecar has left. */
  public PrivateSocket(Path path) throws IOException {
    this.path = path;
    int bytes = path.toString().getBytes(StandardCharsets.UTF_8).length;
    if (bytes > LONGEST_PATH) {
      throw refusal(
          "has a path of "
              + bytes
              + " bytes, and the system allows "
              + LONGEST_PATH
              + "; choose a shorter one, such as one under /tmp");
    }
    makeFolder();
    removeStale();
    server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      server.bind(UnixDomainSocketAddress.of(path), Limits.PATCHES);
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
      user = Files.getOwner(path);
    } catch (IOException e) {
      server.close();
      throw new IOException("cannot listen at " + Text.quote(path.toString()) + ": " + e, e);
    }
  }

  private void makeFolder() throws IOException {
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null) {
      throw refusal("is a folder");
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
    Object owner = Files.getAttribute(folder, "unix:uid", NOFOLLOW_LINKS);
    if (!owner.equals(uid()) && !owner.equals(0)) {
      throw refusal("would lie in another user's folder; choose another with --socket");
    }
  }

  private void removeStale() throws IOException {
    if (!Files.exists(path, NOFOLLOW_LINKS)) {
      return;
    }
    if (((int) Files.getAttribute(path, "unix:mode", NOFOLLOW_LINKS) & FILE_TYPE) != SOCKET_TYPE) {
      throw refusal("would replace a file that is not a socket");
    }
    try {
      SocketChannel.open(UnixDomainSocketAddress.of(path)).close();
    } catch (ConnectException nobodyListens) {
      Files.delete(path);
      return;
    }
    throw refusal("is in use; one sidecar serves every rank of a node");
  }

  private BadInputException refusal(String reason) {
    return new BadInputException("the socket " + Text.quote(path.toString()) + " " + reason);
  }

  public Path path() {
    return path;
  }

  UserPrincipal user() {
    return user;
  }

  /** Waits for a connection from this user. The file's mode does not keep out root. */
  SocketChannel accept() throws IOException {
    while (true) {
      SocketChannel peer = server.accept();
      if (peer.getOption(ExtendedSocketOptions.SO_PEERCRED).user().equals(user)) {
        return peer;
      }
      peer.close();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    if (server.isOpen()) {
      Files.deleteIfExists(path);
      server.close();
    }
  }
}
