package org.msebudget.shim.sidecar;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.shim.Shim;
import org.msebudget.shim.sidecar.wire.MappedRing;

/** Serves every rank of a node, each in a thread of its own, through one connection. */
public final class Sidecar implements AutoCloseable {
  private static final long RETRY_MILLIS = 1000;

  private final PrivateSocket socket;
  private final Session.Context context;
  private final Set<SocketChannel> ranks = new HashSet<>();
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
    ranks.add(rank);
    new Thread(() -> serve(rank), "sidecar-rank").start();
  }

  private void serve(SocketChannel rank) {
    boolean spoke = true;
    try (rank) {
      spoke = new Session(context, Channels.newInputStream(rank), writerOf(rank)).serve();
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

  /** Stops listening, and waits for the runs of any ranks that are still here to be closed. */
  @Override
  public synchronized void close() throws IOException {
    closed = true;
    socket.close();
    for (SocketChannel rank : ranks) {
      rank.close();
    }
    try {
      while (!ranks.isEmpty()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
