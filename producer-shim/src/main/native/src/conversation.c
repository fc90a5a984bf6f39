/* The exchange with the sidecar: the handshake, its replies, and its loss. */
#include <stdio.h>

#include "run.h"

int mseb_step_unfinished(const msebudget_run *run) {
  return run->begun && !run->dropped.status &&
         run->calls_made != UINT64_MAX >> (MSEB_MOST_CALLS - run->ring.calls);
}

void mseb_lose(msebudget_run *run, int slot) {
  if (!run->slots[slot].lost) run->lost_steps++;
  run->slots[slot].lost = 1;
  if (slot == run->slot && run->begun) run->dropped = run->outcome;
}

static int is_under_way(const msebudget_run *run, int slot) {
  return run->slots[slot].unanswered || (slot == run->slot && mseb_step_unfinished(run)) ||
         (run->end_due && slot == run->end.slot);
}

static void abandon(msebudget_run *run, int slot) {
  mseb_report(&run->outcome, MSEBUDGET_AWAY, "the sidecar at '%s' went away in mid-step",
              run->policy.socket);
  mseb_lose(run, slot);
  run->slots[slot].unanswered = 0;
  if (slot == run->end.slot) run->end_due = 0;
}

static void drop_ring(msebudget_run *run) {
  for (int slot = 0; slot < run->policy.slots; slot++) {
    if (is_under_way(run, slot)) abandon(run, slot);
  }
  mseb_ring_release(&run->ring);
}

void mseb_hang_up(msebudget_run *run) {
  drop_ring(run);
  mseb_link_close(&run->link);
  run->stage = MSEB_APART;
}

/* Keeps the steps that a dead sidecar had not taken, unless they may be what killed it. */
static void keep_for_next_sidecar(msebudget_run *run) {
  for (int slot = 0; slot < run->policy.slots; slot++) {
    mseb_slot *step = &run->slots[slot];
    if (!is_under_way(run, slot)) continue;
    step->unanswered = step->calls;
    if (step->lost || step->sent_again) abandon(run, slot);
  }
  mseb_link_close(&run->link);
  mseb_ring_unlink(&run->ring);
  run->stage = MSEB_APART;
}

static void send_frames(msebudget_run *run, const mseb_slot *step, size_t from) {
  if (step->frames.failed) run->link.outbox.failed = 1;
  if (from < step->frames.size)
    mseb_put(&run->link.outbox, step->frames.data + from, step->frames.size - from);
}

static void send_kept_steps(msebudget_run *run) {
  for (int age = 1; age <= run->policy.slots; age++) {
    mseb_slot *step = &run->slots[(run->slot + age) % run->policy.slots];
    if (step->unanswered) send_frames(run, step, 0);
    step->sent_again = step->unanswered > 0;
  }
}

void mseb_send(msebudget_run *run, const mseb_pending *pending) {
  mseb_slot *step = &run->slots[pending->slot];
  size_t from = step->frames.size;
  mseb_pending_frame(pending, &step->frames);
  step->calls++;
  step->unanswered++;
  if (pending != &run->end) run->calls_made |= UINT64_C(1) << pending->call;
  if (run->stage == MSEB_READY) send_frames(run, step, from);
}

static int dial(msebudget_run *run) {
  int status = mseb_link_connect(&run->link, run->policy.socket, &run->outcome);
  if (status == MSEBUDGET_BAD_INPUT) run->refusal = run->outcome;
  if (status == MSEBUDGET_OK) {
    size_t frame = mseb_begin_frame(&run->link.outbox, MSEB_OPEN);
    mseb_put32(&run->link.outbox, MSEB_VERSION);
    mseb_put(&run->link.outbox, run->options.data, run->options.size);
    mseb_end_frame(&run->link.outbox, frame);
    run->stage = MSEB_AWAITS_PLAN;
  }
  return status;
}

/* This and the next two give 0 if the connection cannot go on, and have then reported why. */
static int garbled(msebudget_run *run) {
  mseb_report(&run->outcome, MSEBUDGET_FAILED, "what answers at '%s' is not a msebudget sidecar",
              run->policy.socket);
  return 0;
}

static int take_plan(msebudget_run *run, mseb_reader *plan) {
  if (run->stage != MSEB_AWAITS_PLAN) return garbled(run);
  if (!mseb_ring_follows(&run->ring, plan)) {
    drop_ring(run);
    if (!mseb_ring_plan(&run->ring, plan)) return garbled(run);
  }
  /* A step then ends while the next has its slot already. */
  if (run->ring.chained && run->policy.slots < 2) run->policy.slots = 2;
  if (!mseb_ring_create(&run->ring, run->policy.memory_dir, run->policy.slots, &run->outcome))
    return 0;
  size_t frame = mseb_begin_frame(&run->link.outbox, MSEB_MEMORY);
  mseb_put32(&run->link.outbox, (uint32_t)run->policy.slots);
  mseb_put_text(&run->link.outbox, run->ring.path);
  mseb_end_frame(&run->link.outbox, frame);
  run->stage = MSEB_AWAITS_RUN;
  return 1;
}

/* The next sidecar that the run meets must continue it. Of two options, the later stands. */
static void stop_replacing(msebudget_run *run) {
  if (!run->replaces) return;
  run->replaces = 0;
  mseb_put_text(&run->options, "replace");
  mseb_put32(&run->options, 0);
  mseb_put_text(&run->options, "no");
  if (run->options.failed) {
    mseb_report(&run->outcome, MSEBUDGET_FAILED, "the options do not fit in memory");
    run->refusal = run->outcome;
  }
}

static int take_reply(msebudget_run *run, mseb_reader *reply) {
  char message[MSEB_MESSAGE_BYTES];
  uint32_t code = mseb_get32(reply), slot = mseb_get32(reply);
  mseb_get_text(reply, message, sizeof message);
  if (reply->failed) return garbled(run);
  int status = code == MSEBUDGET_OK || code == MSEBUDGET_BAD_INPUT ? (int)code : MSEBUDGET_FAILED;
  mseb_report(&run->outcome, status, "%s", message);
  /* A warning has no status, which would stop a host that checks for one. */
  if (status == MSEBUDGET_OK && *message) fprintf(stderr, "msebudget: %s\n", message);

  if (slot != UINT32_MAX) {
    if (slot >= MSEB_MOST_SLOTS || !run->slots[slot].unanswered) return garbled(run);
    run->slots[slot].unanswered--;
    if (status) mseb_lose(run, (int)slot);
  } else if (run->stage == MSEB_AWAITS_END) {
    run->stage = MSEB_ENDED;
  } else if (status) {
    if (status == MSEBUDGET_BAD_INPUT) run->refusal = run->outcome;
    return 0;
  } else if (run->stage == MSEB_AWAITS_RUN) {
    mseb_ring_unlink(&run->ring);
    run->stage = MSEB_READY;
    run->dismissed = 0;
    stop_replacing(run);
    send_kept_steps(run);
  } else {
    return garbled(run);
  }
  return 1;
}

/* Gives MSEBUDGET_AWAY if the sidecar has gone, and MSEBUDGET_FAILED if trying again is no use. */
static int exchange(msebudget_run *run) {
  while (run->stage != MSEB_ENDED) {
    if (run->link.outbox.failed)
      return mseb_report(&run->outcome, MSEBUDGET_FAILED, "out of memory");
    mseb_link_flush(&run->link);
    uint32_t kind;
    mseb_reader body;
    int got = mseb_link_receive(&run->link, &kind, &body);
    if (got <= 0) return got ? MSEBUDGET_AWAY : MSEBUDGET_OK;
    if (kind == MSEB_GOODBYE) {
      run->dismissed = 1;
      return MSEBUDGET_AWAY;
    }
    /* The answer now waits for other ranks, which may be waiting for this one. */
    if (kind == MSEB_HELD) {
      run->checking = 0;
      continue;
    }
    int sound = kind == MSEB_PLAN    ? take_plan(run, &body)
                : kind == MSEB_REPLY ? take_reply(run, &body)
                                     : garbled(run);
    if (!sound) return MSEBUDGET_FAILED;
  }
  return MSEBUDGET_OK;
}

int mseb_converse(msebudget_run *run, int slot, int patience_ms, mseb_redial redial) {
  int64_t deadline = mseb_now_ms() + patience_ms;
  int awaits_verdict = run->checking && run->stage == MSEB_READY && redial == MSEB_STAY_APART;
  for (;;) {
    int status = MSEBUDGET_AWAY;
    if (run->stage == MSEB_APART) {
      if (redial == MSEB_STAY_APART) return 0;
      if (redial == MSEB_TRY_ONCE) redial = MSEB_STAY_APART;
      status = dial(run);
      if (status == MSEBUDGET_AWAY && run->dismissed) return 0;
    }
    if (run->stage != MSEB_APART && (status = exchange(run)) != MSEBUDGET_OK) {
      (status == MSEBUDGET_AWAY ? keep_for_next_sidecar : mseb_hang_up)(run);
      if (status == MSEBUDGET_AWAY && redial == MSEB_TRY_ONCE) continue;
    }
    if (run->stage == MSEB_ENDED) return 1;
    if (run->stage == MSEB_READY && !run->slots[slot].unanswered) return 1;
    int64_t left = deadline - mseb_now_ms();
    if (left <= 0 || status > MSEBUDGET_AWAY || (awaits_verdict && !run->checking)) return 0;
    if (status == MSEBUDGET_AWAY && redial == MSEB_STAY_APART) return 0;
    mseb_link_wait(&run->link, left);
  }
}
