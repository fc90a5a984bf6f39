package org.msebudget.shim.sidecar;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.shim.Shim;
import org.msebudget.shim.sidecar.wire.MappedRing;

/** Serves every rank of a node, each in a thread of its own, through one connection. */
public final class Sidecar implements AutoCloseable {
  private static final long RETRY_MILLIS = 1000;

  /** How long the calls that ranks have already sent are still read after the goodbye. */
  private static final Duration LAST_CALLS = Duration.ofSeconds(2);

  private final PrivateSocket socket;
  private final Session.Context context;
  private final Map<SocketChannel, Session> ranks = new HashMap<>();
  private long lastLeft;
  private boolean visited;
  private boolean closed;

  /** Starts to accept ranks. */
  public static Sidecar start(
      PrivateSocket socket, Shim shim, MeshReader meshes, SidecarListener listener) {
    Sidecar sidecar = new Sidecar(socket, shim, meshes, listener);
    new Thread(sidecar::acceptAll, "sidecar").start();
    return sidecar;
  }

  private Sidecar(PrivateSocket socket, Shim shim, MeshReader meshes, SidecarListener listener) {
    this.socket = socket;
    context =
        new Session.Context(
            shim,
            meshes,
            (path, slots, plan) -> new MappedRing(path, slots, plan, socket.user()),
            new HeapBudget(Runtime.getRuntime().maxMemory() / 3 * 2),
            listener);
  }

  private void acceptAll() {
    try {
      while (true) {
        try {
          admit(socket.accept());
        } catch (ClosedChannelException e) {
          return;
        } catch (IOException e) {
          context.listener().trouble("cannot accept a rank: " + e.getMessage());
          Thread.sleep(RETRY_MILLIS);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void admit(SocketChannel rank) throws IOException {
    if (closed || ranks.size() >= Limits.PATCHES) {
      rank.close();
      return;
    }
    Session session = new Session(context, Channels.newInputStream(rank), writerOf(rank));
    ranks.put(rank, session);
    new Thread(() -> serve(rank, session), "sidecar-rank").start();
  }

  private void serve(SocketChannel rank, Session session) {
    boolean spoke = true;
    try (rank) {
      spoke = session.serve();
    } catch (IOException | RuntimeException e) {
      context.listener().trouble("a rank's session failed: " + Text.oneLine(e.toString()));
    } finally {
      leave(rank, spoke);
    }
  }

  /** In Java 17 the streams of a channel share a lock, so a reply would wait for the next call. */
  private static OutputStream writerOf(SocketChannel rank) {
    return Channels.newOutputStream(
        new WritableByteChannel() {
          @Override
          public int write(ByteBuffer bytes) throws IOException {
            return rank.write(bytes);
          }

          @Override
          public boolean isOpen() {
            return rank.isOpen();
          }

          @Override
          public void close() throws IOException {
            rank.close();
          }
        });
  }

  private synchronized void leave(SocketChannel rank, boolean spoke) {
    ranks.remove(rank);
    visited |= spoke;
    lastLeft = System.nanoTime();
    notifyAll();
  }

  /** Whether any rank is connected, or has left calls that are still to be published. */
  public synchronized boolean hasRanks() {
    return !ranks.isEmpty();
  }

  /** Whether ranks have come, and none has been here for this long. */
  public synchronized boolean isIdleFor(Duration idle) {
    return visited && ranks.isEmpty() && System.nanoTime() - lastLeft >= idle.toNanos();
  }

  /** Leaves the ranks as a crash would, so that they turn to the next sidecar on this path. */
  public synchronized void hangUp() throws IOException {
    stopListening();
    for (SocketChannel rank : ranks.keySet()) {
      rank.close();
    }
  }

  private void stopListening() throws IOException {
    closed = true;
    socket.close();
  }

  /** Says goodbye to any ranks that are still here, and waits for their runs to be closed. */
  @Override
  public synchronized void close() throws IOException {
    stopListening();
    ranks.values().forEach(Session::sayGoodbye);
    try {
      long end = System.nanoTime() + LAST_CALLS.toNanos();
      while (!ranks.isEmpty() && System.nanoTime() - end < 0) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
      hangUp();
      while (!ranks.isEmpty()) {
        wait();
      }
    } catch (InterruptedException e) {
      hangUp();
      Thread.currentThread().interrupt();
    }
  }
}
