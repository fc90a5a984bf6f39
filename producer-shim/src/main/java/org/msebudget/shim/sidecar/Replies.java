package org.msebudget.shim.sidecar;

import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicReference;
import org.msebudget.core.Text;
import org.msebudget.shim.sidecar.wire.Message.Kind;
import org.msebudget.shim.sidecar.wire.MessageBuilder;

/** What the sidecar says to one rank, and about it in the log. Any thread may use it. */
final class Replies {
  static final int OK = 0;
  static final int BAD_INPUT = 3;
  static final int FAILED = 4;

  /** In place of a slot, in a reply that is about the whole run. */
  static final int NO_SLOT = -1;

  private static final int LONGEST_MESSAGE = 1000;

  private final OutputStream out;
  private final SidecarListener listener;

  /** Goes to the rank with the next reply that is not a refusal. */
  private final AtomicReference<String> warning = new AtomicReference<>("");

  private volatile String rank = "a rank";
  private volatile boolean refusalLogged;

  Replies(OutputStream out, SidecarListener listener) {
    this.out = out;
    this.listener = listener;
  }

  void nameRank(String name) {
    rank = name;
  }

  void accept(int slot) {
    reply(OK, slot, warning.getAndSet(""));
  }

  /** The host may hear of it some calls later, so {@code place} says which call it was. */
  void refuse(int slot, String place, RuntimeException cause) {
    String reason = String.valueOf(cause.getMessage());
    String message = Text.oneLine(reason.startsWith(place) ? reason : place + reason);
    message = message.substring(0, Math.min(message.length(), LONGEST_MESSAGE));
    if (!refusalLogged || slot == NO_SLOT) {
      trouble(message);
    }
    refusalLogged = true;
    reply(cause instanceof IllegalArgumentException ? BAD_INPUT : FAILED, slot, message);
  }

  void warn(String line) {
    trouble(line);
    warning.set(line);
  }

  private void reply(int status, int slot, String message) {
    send(new MessageBuilder(Kind.REPLY).int32(status).int32(slot).text(message).build());
  }

  synchronized void send(byte[] frame) {
    try {
      out.write(frame);
    } catch (IOException e) {
      // The rank has died. What it sent before is still worth reading, and the reading ends this.
    }
  }

  void routine(String event) {
    listener.routine(rank + ": " + event);
  }

  void trouble(String event) {
    listener.trouble(rank + ": " + event);
  }
}
