/* The calls that hand over the arrays of a step. */
#include <inttypes.h>
#include <stdio.h>

#include "array.h"
#include "run.h"

#define MOST_STEPS INT64_C(1000000000)

/* Well within what a socket takes at once. */
#define MOST_BYTES_WAITING 32768

/* Gives 0, with a report, if the call is wrong for any run. */
static int is_sound(mseb_outcome *outcome, const msebudget_call *call,
                    const msebudget_array *arrays, size_t count) {
  if (call->step < 0 || call->step >= MOST_STEPS) {
    mseb_report(outcome, MSEBUDGET_BAD_INPUT,
                "the step is %" PRId64 ", and must be from 0 to %" PRId64, call->step,
                MOST_STEPS - 1);
  } else if (call->kind < MSEBUDGET_STATE || call->kind > MSEBUDGET_FLUXES) {
    mseb_report(outcome, MSEBUDGET_BAD_INPUT, "the kind of the call is %d, which is unknown",
                call->kind);
  } else if (call->kind != MSEBUDGET_FLUXES && !call->scheme && call->boundary < 0) {
    mseb_report(outcome, MSEBUDGET_BAD_INPUT, "the boundary is %d, but boundaries count from 0",
                call->boundary);
  } else if (count > MSEB_MOST_ARRAYS || (count && !arrays)) {
    mseb_report(outcome, MSEBUDGET_BAD_INPUT, "the list of arrays is absent or too long");
  }
  for (size_t n = 0; n < count && !outcome->status; n++) {
    const char *fault = mseb_array_fault(&arrays[n]);
    if (fault) {
      mseb_report(outcome, MSEBUDGET_BAD_INPUT, "the array '%s' %s",
                  arrays[n].name ? arrays[n].name : "", fault);
    }
  }
  return !outcome->status;
}

/* The call's number within a step, or -1 if the run has no such boundary. */
static int number_of(const mseb_ring *ring, const msebudget_call *call) {
  if (call->kind == MSEBUDGET_FLUXES) return ring->calls - 1;
  if (call->scheme) return mseb_ring_boundary(ring, call->scheme);
  return call->boundary < ring->calls - 1 ? call->boundary : -1;
}

static void report_unknown_scheme(msebudget_run *run, const char *scheme) {
  char known[MSEB_MESSAGE_BYTES] = "";
  size_t length = 0;
  for (int boundary = 1; boundary < run->ring.calls - 1 && length < sizeof known; boundary++) {
    length +=
        (size_t)snprintf(known + length, sizeof known - length, " %s", run->ring.schemes[boundary]);
  }
  mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
              "there is no scheme '%.64s'; the option schemes lists%s", scheme, known);
}

/* Gives 0, with a report, if the call has no place in this run. */
static int fits(msebudget_run *run, const msebudget_call *call, int number) {
  int base = run->policy.index_base;
  if (number < 0 && call->scheme) {
    report_unknown_scheme(run, call->scheme);
  } else if (number < 0) {
    mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                "the boundary is %d, but the run's schemes give boundaries from 0 to %d",
                call->boundary, run->ring.calls - 2);
  } else if (call->block < 0 || call->block >= run->ring.blocks) {
    mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                "the block is %" PRId64 ", but the option block_sizes gives blocks from %d to %d",
                (int64_t)call->block + base, base, run->ring.blocks - 1 + base);
  } else if (!call->more && run->pending[number].blocks &&
             run->pending[number].kind != call->kind) {
    mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                "boundary %d has a snapshot for one block and tendencies for another", number);
  } else {
    return 1;
  }
  return 0;
}

/* Gives 1 if there is now something to send. */
static int store(msebudget_run *run, const msebudget_call *call, int number,
                 const msebudget_array *arrays, size_t count) {
  run->begun = 1;
  int whole = mseb_pending_add(&run->pending[number], &run->ring, call, arrays, count);
  if (run->ring.chained && number == 0) {
    /* It is held back, since the model may end here, and then this is no step. */
    if (run->end_due && mseb_pending_add(&run->end, &run->ring, call, arrays, count)) {
      mseb_send(run, &run->end);
      run->end_due = 0;
      return 1;
    }
    if (!run->calls_made) return 0;
  }
  if (!whole) return 0;
  mseb_give_up_end(run);
  if (number > 0 && !(run->calls_made & 1) && run->pending[0].blocks == run->ring.blocks)
    mseb_send(run, &run->pending[0]);
  mseb_send(run, &run->pending[number]);
  return 1;
}

static int is_repeated(const msebudget_run *run, const msebudget_call *call) {
  int number = number_of(&run->ring, call);
  return call->step == run->step && number >= 0 && !(call->more && run->dropped.status) &&
         mseb_pending_has(&run->pending[number], call->block);
}

/* Waking the sidecar can cost the host a part of its core. So it hears only of a step's first call,
 * to know of a model that dies in the step, and then of all the rest at once. */
static int can_wait(const msebudget_run *run, int number) {
  int first = number == 0 || run->slots[run->slot].calls == 1;
  return !first && mseb_step_unfinished(run) && !run->checking && run->policy.slots > 1 &&
         run->link.outbox.size < MOST_BYTES_WAITING;
}

static void take(msebudget_run *run, const msebudget_call *call, const msebudget_array *arrays,
                 size_t count) {
  int repeated = is_repeated(run, call);
  if (repeated && mseb_step_unfinished(run)) {
    mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                "step %" PRId64 " has had this call already%s; the first stands", call->step,
                run->ring.blocks > 1 ? " for this block" : "");
    return;
  }
  if (call->step != run->step || repeated) mseb_start_step(run, call->step);
  if (run->dropped.status) {
    mseb_converse(run, run->slot, 0, MSEB_STAY_APART);
    mseb_report(&run->outcome, run->dropped.status, "%s", run->dropped.message);
    return;
  }
  int number = number_of(&run->ring, call);
  if (!fits(run, call, number)) return;
  if (!run->ring.memory) {
    mseb_report_absence(run);
  } else if (store(run, call, number, arrays, count) && !can_wait(run, number)) {
    int patience_ms = run->checking ? run->policy.timeout_ms : 0;
    if (!mseb_converse(run, run->slot, patience_ms, MSEB_STAY_APART)) run->checking = 0;
  }
}

int msebudget_hand_over(msebudget_run *run, const msebudget_call *call,
                        const msebudget_array *arrays, size_t count) {
  int barred = mseb_enter(run, MSEB_OPENED);
  if (!run) return barred;
  if (!call) return mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT, "the call is absent");
  /* A refused run loses every step that it is given. */
  if (run->refusal.status && call->step >= 0 && call->step != run->step) {
    run->step = call->step;
    run->lost_steps++;
  }
  if (!barred && is_sound(&run->outcome, call, arrays, count)) take(run, call, arrays, count);
  return run->outcome.status;
}

int msebudget_snapshot(msebudget_run *run, int64_t step, int boundary,
                       const msebudget_array *arrays, size_t count) {
  msebudget_call call = {.step = step, .kind = MSEBUDGET_STATE, .boundary = boundary};
  return msebudget_hand_over(run, &call, arrays, count);
}

int msebudget_fluxes(msebudget_run *run, int64_t step, const msebudget_array *arrays,
                     size_t count) {
  msebudget_call call = {.step = step, .kind = MSEBUDGET_FLUXES};
  return msebudget_hand_over(run, &call, arrays, count);
}
