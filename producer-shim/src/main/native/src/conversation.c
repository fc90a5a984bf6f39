/* The exchange with the sidecar: the handshake, its replies, and its loss. */
#include <stdio.h>

#include "run.h"

int mseb_step_unfinished(const msebudget_run *run) {
  return run->calls_made && !run->dropped.status &&
         run->calls_made != (UINT64_C(1) << run->ring.calls) - 1;
}

void mseb_lose(msebudget_run *run, int slot) {
  if (!run->slots[slot].lost) run->lost_steps++;
  run->slots[slot].lost = 1;
  if (slot == run->slot && run->calls_made) run->dropped = run->outcome;
}

void mseb_hang_up(msebudget_run *run) {
  for (int slot = 0; slot < run->policy.slots; slot++) {
    if (run->slots[slot].unanswered || (slot == run->slot && mseb_step_unfinished(run))) {
      mseb_report(&run->outcome, MSEBUDGET_AWAY, "the sidecar at '%s' went away in mid-step",
                  run->policy.socket);
      mseb_lose(run, slot);
    }
    run->slots[slot].unanswered = 0;
  }
  mseb_link_close(&run->link);
  mseb_ring_release(&run->ring);
  run->stage = MSEB_APART;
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
  if (run->stage != MSEB_AWAITS_PLAN || !mseb_ring_plan(&run->ring, plan)) return garbled(run);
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
    stop_replacing(run);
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
    int sound = kind == MSEB_PLAN    ? take_plan(run, &body)
                : kind == MSEB_REPLY ? take_reply(run, &body)
                                     : garbled(run);
    if (!sound) return MSEBUDGET_FAILED;
  }
  return MSEBUDGET_OK;
}

int mseb_converse(msebudget_run *run, int slot, int patience_ms, mseb_redial redial) {
  int64_t deadline = mseb_now_ms() + patience_ms;
  for (;;) {
    int status = MSEBUDGET_AWAY;
    if (run->stage == MSEB_APART) {
      if (redial == MSEB_STAY_APART) return 0;
      if (redial == MSEB_TRY_ONCE) redial = MSEB_STAY_APART;
      status = dial(run);
    }
    if (run->stage != MSEB_APART && (status = exchange(run)) != MSEBUDGET_OK) {
      mseb_hang_up(run);
      if (status == MSEBUDGET_AWAY && redial == MSEB_TRY_ONCE) continue;
    }
    if (run->stage == MSEB_ENDED) return 1;
    if (run->stage == MSEB_READY && !run->slots[slot].unanswered) return 1;
    int64_t left = deadline - mseb_now_ms();
    if (left <= 0 || status > MSEBUDGET_AWAY) return 0;
    if (status == MSEBUDGET_AWAY && redial == MSEB_STAY_APART) return 0;
    mseb_link_wait(&run->link, left);
  }
}
