package org.msebudget.shim.sidecar;

import static org.msebudget.shim.sidecar.Replies.NO_SLOT;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.msebudget.core.Limits;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Run;
import org.msebudget.shim.Shim;
import org.msebudget.shim.publish.Delivery;
import org.msebudget.shim.sidecar.convert.Converter;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.HostOptions;
import org.msebudget.shim.sidecar.wire.Message;
import org.msebudget.shim.sidecar.wire.Message.Kind;
import org.msebudget.shim.sidecar.wire.MessageBuilder;
import org.msebudget.shim.sidecar.wire.Plan;
import org.msebudget.shim.sidecar.wire.Protocol;
import org.msebudget.shim.sidecar.wire.Ring;

/** The conversation with one rank. However it ends, the rank's run is closed. */
final class Session {
  /** What all sessions of a sidecar share. */
  record Context(
      Shim shim, MeshReader meshes, Ring.Opener rings, HeapBudget heap, SidecarListener listener) {}

  private record Calls(Plan plan, int slots, Ring ring, Converter converter, Run run) {}

  private final Context context;
  private final InputStream in;
  private final Replies replies;

  /** Answers for steps that other ranks' threads have sent, which must not wait for this host. */
  private final ExecutorService lateReplies = Executors.newSingleThreadExecutor();

  private CompletableFuture<Void> lastReply = CompletableFuture.completedFuture(null);
  private final BitSet callsOfStep = new BitSet();
  private long currentStep = -1;
  private long stepsTaken;
  private long stepsLost;
  private volatile boolean knowsGoodbye;

  Session(Context context, InputStream in, OutputStream out) {
    this.context = context;
    this.in = in;
    replies = new Replies(out, context.listener);
  }

  /**
   * Returns false if the peer left without a word, as another sidecar does that tries the socket.
   */
  boolean serve() {
    Message opening = null;
    try {
      opening = Message.read(in, context.heap.longestOpening());
      open(HostDeclaration.of(new HostOptions(opening), context.meshes));
      lastReply.join();
      if (stepsLost == 0) {
        replies.routine("closed after " + stepsTaken + " steps");
      } else {
        replies.trouble("closed after " + stepsTaken + " steps, " + stepsLost + " lost");
      }
      replies.accept(NO_SLOT);
    } catch (IllegalArgumentException | UncheckedIOException e) {
      replies.refuse(NO_SLOT, "", e);
    } catch (IOException e) {
      if (stepsTaken > 0) {
        replies.trouble(
            "went away in step " + (stepsTaken - 1) + "; its part of the run is closed");
      }
      return opening != null;
    } finally {
      lastReply = lastReply.whenComplete((sent, failure) -> lateReplies.shutdown());
    }
    return true;
  }

  /** Tells the rank that the sidecar is stopping, if its library can understand that. */
  void sayGoodbye() {
    if (knowsGoodbye) {
      replies.send(new MessageBuilder(Kind.GOODBYE).build());
    }
  }

  private void open(HostDeclaration declared) throws IOException {
    RunSpec spec = declared.spec();
    replies.nameRank(spec.id() + " (" + declared.host().storage().describe() + ")");
    Plan plan = declared.plan();
    knowsGoodbye = plan.protocol().compareTo(Protocol.THIRD) >= 0;
    long heapBytes = Converter.heapBytes(spec, declared.host());
    context.heap.take(heapBytes);
    try {
      replies.send(plan.frame());
      Message memory = Message.read(in, Message.LONGEST).expect(Kind.MEMORY);
      int slots = memory.int32();
      Limits.check("the number of buffered steps", slots, 1, Ring.MOST_SLOTS);
      try (Ring ring = context.rings.open(memory.text(), slots, plan)) {
        Run run = context.shim.open(declared.settings().onWarning(replies::warn), declared.patch());
        try {
          Converter converter = declared.converter(run, replies::warn);
          context.listener.opened(spec.id());
          replies.routine("opened");
          replies.accept(NO_SLOT);
          takeSteps(new Calls(plan, slots, ring, converter, run));
        } finally {
          run.closeAfter(stepsTaken);
        }
      }
    } finally {
      context.heap.giveBack(heapBytes);
    }
  }

  private void takeSteps(Calls calls) throws IOException {
    Message frame = Message.read(in, calls.plan.longestCall());
    for (; !frame.is(Kind.CLOSE); frame = Message.read(in, calls.plan.longestCall())) {
      context.listener.beforeCall();
      take(frame.expect(Kind.CALL), calls);
    }
    long steps = frame.int64();
    Limits.check("the number of steps", steps, 0, Limits.STEPS);
    stepsTaken = Math.max(stepsTaken, steps);
    stepsLost = frame.int64();
  }

  private void take(Message frame, Calls calls) {
    long step = frame.int64();
    int call = frame.int32();
    int slot = frame.int32();
    boolean tendencies = calls.plan.protocol() != Protocol.FIRST && frame.int32() != 0;
    int fluxes = calls.plan.calls() - 1;
    Limits.check("the step", step, 0, Limits.STEPS - 1);
    Limits.check("the call", call, 0, fluxes);
    Limits.check("the slot", slot, 0, calls.slots - 1L);
    stepsTaken = Math.max(stepsTaken, step + 1);
    try {
      Map<String, List<HostArray>> arrays =
          calls.plan.arrays(frame, call, calls.ring.memory(slot, call));
      if (call == fluxes) {
        calls.converter.fluxes(step, arrays);
      } else if (tendencies) {
        calls.converter.tendencies(step, call, arrays);
      } else {
        calls.converter.snapshot(step, call, arrays);
      }
    } catch (IllegalArgumentException | UncheckedIOException e) {
      String place = call == fluxes ? ", fluxes: " : ", boundary " + call + ": ";
      replies.refuse(slot, "step " + step + place, e);
      return;
    }
    if (completes(step, call, calls.plan) && calls.run instanceof Delivery delivery) {
      replyWhenSent(delivery, step, slot, calls.plan);
    } else {
      replies.accept(slot);
    }
  }

  private boolean completes(long step, int call, Plan plan) {
    if (step != currentStep || callsOfStep.get(call)) {
      callsOfStep.clear();
      currentStep = step;
    }
    callsOfStep.set(call);
    return callsOfStep.cardinality() == plan.calls();
  }

  /** A step may wait for the node's other ranks, and is lost if the sidecar dies meanwhile. */
  private void replyWhenSent(Delivery delivery, long step, int slot, Plan plan) {
    CompletableFuture<Optional<RuntimeException>> sent = new CompletableFuture<>();
    delivery.whenSent(failure -> sent.complete(Optional.ofNullable(failure)));
    if (sent.isDone()) {
      answer(step, slot, sent.join());
      return;
    }
    if (plan.protocol() != Protocol.FIRST) {
      replies.send(new MessageBuilder(Kind.HELD).build());
    }
    lastReply =
        lastReply.thenAcceptBothAsync(
            sent, (earlier, failure) -> answer(step, slot, failure), lateReplies);
  }

  private void answer(long step, int slot, Optional<RuntimeException> failure) {
    failure.ifPresentOrElse(
        cause -> replies.refuse(slot, "step " + step + ": ", cause), () -> replies.accept(slot));
  }
}
