package org.msebudget.shim.sidecar;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Run;
import org.msebudget.shim.Shim;
import org.msebudget.shim.sidecar.convert.Converter;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.Message;
import org.msebudget.shim.sidecar.wire.Message.Kind;
import org.msebudget.shim.sidecar.wire.MessageBuilder;
import org.msebudget.shim.sidecar.wire.Options;
import org.msebudget.shim.sidecar.wire.Plan;
import org.msebudget.shim.sidecar.wire.Ring;

/** The conversation with one rank. However it ends, the rank's run is closed. */
final class Session {
  static final int OK = 0;
  static final int BAD_INPUT = 3;
  static final int FAILED = 4;

  /** In place of a slot, in a reply that is about the whole run. */
  private static final int NO_SLOT = -1;

  private static final int LONGEST_MESSAGE = 1000;

  /** What all sessions of a sidecar share. */
  record Context(Shim shim, Ring.Opener rings, HeapBudget heap, SidecarListener listener) {}

  private final Context context;
  private final InputStream in;
  private final OutputStream out;

  /** Goes to the rank with the next reply that is not a refusal. */
  private final AtomicReference<String> warning = new AtomicReference<>("");

  private String rank = "a rank";
  private long stepsTaken;
  private long stepsLost;
  private boolean refusalLogged;

  Session(Context context, InputStream in, OutputStream out) {
    this.context = context;
    this.in = in;
    this.out = out;
  }

  /**
   * Returns false if the peer left without a word, as another sidecar does that tries the socket.
   */
  boolean serve() {
    Message opening = null;
    try {
      opening = read(context.heap.longestOpening());
      String ending = open(HostDeclaration.of(new Options(opening)));
      if (stepsLost == 0) {
        context.listener.routine(rank + ": " + ending);
      } else {
        log(ending + ", " + stepsLost + " lost");
      }
      reply(OK, NO_SLOT, "");
    } catch (IllegalArgumentException | UncheckedIOException e) {
      refuse(NO_SLOT, "", e);
    } catch (IOException e) {
      if (stepsTaken > 0) {
        log("went away in step " + (stepsTaken - 1) + "; its part of the run is closed");
      }
      return opening != null;
    }
    return true;
  }

  private Message read(int mostBytes) throws IOException {
    return Message.read(in, mostBytes);
  }

  private String open(HostDeclaration declared) throws IOException {
    RunSpec spec = declared.spec();
    rank = spec.id() + " (" + declared.host().storage().owned().describe() + ")";
    Plan plan = declared.plan();
    long heapBytes = Converter.heapBytes(spec, declared.host());
    context.heap.take(heapBytes);
    try {
      send(plan.frame());
      Message memory = read(Message.LONGEST).expect(Kind.MEMORY);
      int slots = memory.int32();
      Limits.check("the number of buffered steps", slots, 1, Ring.MOST_SLOTS);
      Converter converter = new Converter(spec, declared.host());
      try (Ring ring = context.rings.open(memory.text(), slots, plan)) {
        Run run = context.shim.open(declared.settings().onWarning(this::warn), declared.patch());
        try {
          context.listener.opened(spec.id());
          context.listener.routine(rank + ": opened");
          reply(OK, NO_SLOT, "");
          return takeSteps(new Calls(plan, slots, ring, converter, run));
        } finally {
          run.closeAfter(stepsTaken);
        }
      }
    } finally {
      context.heap.giveBack(heapBytes);
    }
  }

  private record Calls(Plan plan, int slots, Ring ring, Converter converter, Run run) {}

  private String takeSteps(Calls calls) throws IOException {
    Message frame = read(Message.LONGEST);
    for (; !frame.is(Kind.CLOSE); frame = read(Message.LONGEST)) {
      context.listener.beforeCall();
      take(frame.expect(Kind.CALL), calls);
    }
    long steps = frame.int64();
    Limits.check("the number of steps", steps, 0, Limits.STEPS);
    stepsTaken = Math.max(stepsTaken, steps);
    stepsLost = frame.int64();
    return "closed after " + stepsTaken + " steps";
  }

  private void take(Message frame, Calls calls) {
    long step = frame.int64();
    int call = frame.int32();
    int slot = frame.int32();
    int fluxes = calls.plan.calls() - 1;
    Limits.check("the step", step, 0, Limits.STEPS - 1);
    Limits.check("the call", call, 0, fluxes);
    Limits.check("the slot", slot, 0, calls.slots - 1L);
    stepsTaken = Math.max(stepsTaken, step + 1);
    try {
      Map<String, HostArray> arrays = calls.plan.arrays(frame, call, calls.ring.memory(slot, call));
      if (call == fluxes) {
        calls.converter.fluxes(calls.run, step, arrays);
      } else {
        calls.converter.snapshot(calls.run, step, call, arrays);
      }
      reply(OK, slot, "");
    } catch (IllegalArgumentException | UncheckedIOException e) {
      // The host may hear of it some calls later, so the message says which call it was.
      refuse(
          slot, "step " + step + (call == fluxes ? ", fluxes: " : ", boundary " + call + ": "), e);
    }
  }

  private void refuse(int slot, String place, RuntimeException cause) {
    String reason = String.valueOf(cause.getMessage());
    String message = Text.oneLine(reason.startsWith(place) ? reason : place + reason);
    message = message.substring(0, Math.min(message.length(), LONGEST_MESSAGE));
    if (!refusalLogged || slot == NO_SLOT) {
      log(message);
    }
    refusalLogged = true;
    reply(cause instanceof IllegalArgumentException ? BAD_INPUT : FAILED, slot, message);
  }

  private void warn(String line) {
    log(line);
    warning.set(line);
  }

  private void reply(int status, int slot, String message) {
    String text = status == OK ? warning.getAndSet("") : message;
    send(new MessageBuilder(Kind.REPLY).int32(status).int32(slot).text(text).build());
  }

  private void send(byte[] frame) {
    try {
      out.write(frame);
    } catch (IOException e) {
      // The rank has died. What it sent before is still worth reading, and the reading ends this.
    }
  }

  private void log(String event) {
    context.listener.trouble(rank + ": " + event);
  }
}
