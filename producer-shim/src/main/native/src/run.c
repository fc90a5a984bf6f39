/* An open run: its steps, and what becomes of them when the sidecar is slow or gone. */
#include "run.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int mseb_enter(msebudget_run *run, unsigned phase) {
  static const char *const wrong[] = {"is not open yet", "is open already", "is closed"};
  if (!run) return MSEBUDGET_FAILED;
  mseb_clear(&run->outcome);
  if (run->refusal.status) {
    run->outcome = run->refusal;
  } else if (run->phase != phase) {
    mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT, "the run %s", wrong[run->phase]);
  }
  return run->outcome.status;
}

static mseb_redial redial(const msebudget_run *run) {
  return run->policy.go_on ? MSEB_TRY_ONCE : MSEB_KEEP_TRYING;
}

void mseb_report_absence(msebudget_run *run) {
  const mseb_policy *policy = &run->policy;
  const char *state = run->stage == MSEB_APART ? "no sidecar (msebudget shim) listens at"
                      : run->stage == MSEB_AWAITS_PLAN || run->stage == MSEB_AWAITS_RUN
                          ? "the run is not yet open in the sidecar at"
                          : "the model is ahead of the sidecar at";
  if (run->dismissed && run->stage == MSEB_APART) {
    mseb_report(&run->outcome, MSEBUDGET_AWAY,
                "the sidecar at '%s' has been stopped; going on without it", policy->socket);
  } else if (policy->go_on) {
    mseb_report(&run->outcome, MSEBUDGET_AWAY, "%s '%s'; going on without it", state,
                policy->socket);
  } else {
    mseb_report(&run->outcome, MSEBUDGET_TIMED_OUT, "%s '%s'; gave up after %d ms", state,
                policy->socket, policy->timeout_ms);
  }
}

int msebudget_open(msebudget_run *run) {
  int barred = mseb_enter(run, MSEB_NEW);
  if (barred) return barred;
  run->phase = MSEB_OPENED;
  if (!mseb_converse(run, 0, run->policy.timeout_ms, redial(run))) {
    mseb_report_absence(run);
    if (run->policy.go_on) run->checking = 0;
  }
  return run->outcome.status;
}

/* Loses a step for the lack of this call, or of one of its blocks. */
static void lose_for(msebudget_run *run, const mseb_pending *lacking) {
  char call[64] = "call of fluxes", block[32] = "";
  if (lacking->call < run->ring.calls - 1)
    snprintf(call, sizeof call, "snapshot at boundary %d", lacking->call);
  if (lacking->blocks) {
    int first = 0;
    while (mseb_pending_has(lacking, first)) first++;
    snprintf(block, sizeof block, " for block %d", first + run->policy.index_base);
  }
  mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT, "step %" PRId64 " is lost: it had no %s%s",
              lacking->step, call, block);
  mseb_lose(run, lacking->slot);
}

void mseb_give_up_end(msebudget_run *run) {
  if (run->end_due) lose_for(run, &run->end);
  run->end_due = 0;
}

/* The first call from this one on that lacks a block, or the number of calls if none does. */
static int first_lacking(const msebudget_run *run, int call) {
  while (call < run->ring.calls && run->pending[call].blocks == run->ring.blocks) call++;
  return call;
}

static void finish_step(msebudget_run *run, int64_t next) {
  mseb_give_up_end(run);
  if (mseb_step_unfinished(run)) {
    const mseb_pending *lacking = &run->pending[first_lacking(run, 0)];
    int last = run->ring.calls - 2;
    run->end_due = run->ring.chained && next == run->step + 1 && lacking->call == last &&
                   !lacking->blocks && first_lacking(run, last + 1) == run->ring.calls;
    if (run->end_due) {
      mseb_pending_reset(&run->end, run->step, last, run->slot);
    } else {
      lose_for(run, lacking);
    }
  }
  if (run->step >= 0 && (run->policy.go_on || !run->dropped.status)) run->checking = 0;
  run->begun = 0;
  run->calls_made = 0;
  mseb_clear(&run->dropped);
}

/* A step gets a whole slot or none, so the host waits at most once in it. */
void mseb_start_step(msebudget_run *run, int64_t step) {
  finish_step(run, step);
  run->step = step;
  if (step >= run->steps_taken) run->steps_taken = step + 1;
  int next = (run->slot + 1) % run->policy.slots;
  if (mseb_converse(run, next, run->policy.go_on ? 0 : run->policy.timeout_ms, redial(run))) {
    run->slot = next;
    mseb_slot *slot = &run->slots[next];
    if (slot->frames.failed) mseb_bytes_free(&slot->frames);
    slot->frames.size = 0;
    slot->lost = slot->calls = slot->sent_again = 0;
  } else {
    mseb_report_absence(run);
    run->dropped = run->outcome;
    run->lost_steps++;
    if (run->end_due) mseb_lose(run, run->end.slot);
    run->end_due = 0;
  }
  for (int call = 0; call < run->ring.calls; call++)
    mseb_pending_reset(&run->pending[call], step, call, run->slot);
}

/* A boundary 0 that nothing follows has only ended the step before it. */
static void forget_empty_step(msebudget_run *run) {
  if (!run->ring.chained || !mseb_step_unfinished(run) || run->calls_made) return;
  if (run->pending[0].blocks < run->ring.blocks) return;
  run->begun = 0;
  if (run->steps_taken == run->step + 1) run->steps_taken--;
}

int msebudget_close(msebudget_run *run) {
  int barred = mseb_enter(run, MSEB_OPENED);
  if (barred) return barred;
  forget_empty_step(run);
  finish_step(run, -1);
  int64_t deadline = mseb_now_ms() + run->policy.timeout_ms;
  int ended = mseb_converse(run, run->slot, run->policy.timeout_ms, redial(run));
  if (ended) {
    size_t frame = mseb_begin_frame(&run->link.outbox, MSEB_CLOSE);
    mseb_put64(&run->link.outbox, (uint64_t)run->steps_taken);
    mseb_put64(&run->link.outbox, (uint64_t)run->lost_steps);
    mseb_end_frame(&run->link.outbox, frame);
    run->stage = MSEB_AWAITS_END;
    ended = mseb_converse(run, run->slot, (int)(deadline - mseb_now_ms()), MSEB_STAY_APART);
  }
  if (!ended) mseb_report_absence(run);
  mseb_hang_up(run);
  run->phase = MSEB_CLOSED;
  return run->outcome.status;
}

const char *msebudget_message(const msebudget_run *run) {
  return run ? run->outcome.message : "there is no run: msebudget_create was out of memory";
}

int64_t msebudget_lost_steps(const msebudget_run *run) { return run ? run->lost_steps : 0; }

void msebudget_free(msebudget_run *run) {
  if (!run) return;
  mseb_hang_up(run);
  mseb_bytes_free(&run->options);
  for (int call = 0; call < MSEB_MOST_CALLS; call++) mseb_pending_free(&run->pending[call]);
  mseb_pending_free(&run->end);
  for (int slot = 0; slot < MSEB_MOST_SLOTS; slot++) mseb_bytes_free(&run->slots[slot].frames);
  free(run);
}
