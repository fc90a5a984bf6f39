/* An open run: its steps, and what becomes of them when the sidecar is slow or gone. */
#include "run.h"

#include <inttypes.h>
#include <stdlib.h>

#include "array.h"

enum { FLUXES = -1 };
#define MOST_STEPS INT64_C(1000000000)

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

static void report_absence(msebudget_run *run) {
  const mseb_policy *policy = &run->policy;
  const char *state = run->stage == MSEB_APART ? "no sidecar (msebudget shim) listens at"
                      : run->stage == MSEB_AWAITS_PLAN || run->stage == MSEB_AWAITS_RUN
                          ? "the run is not yet open in the sidecar at"
                          : "the model is ahead of the sidecar at";
  if (policy->go_on) {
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
    report_absence(run);
    if (run->policy.go_on) run->checking = 0;
  }
  return run->outcome.status;
}

static void finish_step(msebudget_run *run) {
  if (mseb_step_unfinished(run)) {
    int call = 0;
    while (run->calls_made >> call & 1) call++;
    if (call == run->ring.calls - 1) {
      mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                  "step %" PRId64 " is lost: it had no call of fluxes", run->step);
    } else {
      mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                  "step %" PRId64 " is lost: it had no snapshot at boundary %d", run->step, call);
    }
    mseb_lose(run, run->slot);
  }
  if (run->step >= 0 && (run->policy.go_on || !run->dropped.status)) run->checking = 0;
  run->calls_made = 0;
  mseb_clear(&run->dropped);
}

/* A step gets a whole slot or none, so the host waits at most once in it. */
static void start_step(msebudget_run *run, int64_t step) {
  finish_step(run);
  run->step = step;
  if (step >= run->steps_taken) run->steps_taken = step + 1;
  int next = (run->slot + 1) % run->policy.slots;
  if (mseb_converse(run, next, run->policy.go_on ? 0 : run->policy.timeout_ms, redial(run))) {
    run->slot = next;
    run->slots[next].lost = 0;
  } else {
    report_absence(run);
    run->dropped = run->outcome;
    run->lost_steps++;
  }
}

static int check(msebudget_run *run, int64_t step, const msebudget_array *arrays, size_t count) {
  mseb_outcome *outcome = &run->outcome;
  if (step < 0 || step >= MOST_STEPS) {
    return mseb_report(outcome, MSEBUDGET_BAD_INPUT,
                       "the step is %" PRId64 ", and must be from 0 to %" PRId64, step,
                       MOST_STEPS - 1);
  }
  if (count > MSEB_MOST_ARRAYS || (count && !arrays)) {
    return mseb_report(outcome, MSEBUDGET_BAD_INPUT, "the list of arrays is absent or too long");
  }
  for (size_t n = 0; n < count; n++) {
    const char *fault = mseb_array_fault(&arrays[n]);
    if (fault) {
      return mseb_report(outcome, MSEBUDGET_BAD_INPUT, "the array '%s' %s",
                         arrays[n].name ? arrays[n].name : "", fault);
    }
  }
  return MSEBUDGET_OK;
}

static void send_call(msebudget_run *run, int call, const msebudget_array *arrays, size_t count) {
  mseb_bytes *outbox = &run->link.outbox;
  size_t frame = mseb_begin_frame(outbox, MSEB_CALL);
  mseb_put64(outbox, (uint64_t)run->step);
  mseb_put32(outbox, (uint32_t)call);
  mseb_put32(outbox, (uint32_t)run->slot);
  for (size_t n = 0; n < count; n++) {
    if (mseb_ring_store(&run->ring, run->slot, call, &arrays[n]))
      mseb_array_describe(&arrays[n], outbox);
  }
  mseb_end_frame(outbox, frame);
  run->calls_made |= UINT64_C(1) << call;
  run->slots[run->slot].unanswered++;
}

/* The call's number within a step, or -1 if the run has no such boundary. */
static int call_number(const msebudget_run *run, int boundary) {
  int last = run->ring.calls - 1;
  return boundary == FLUXES ? last : boundary < last ? boundary : -1;
}

static int hand_over(msebudget_run *run, int64_t step, int boundary, const msebudget_array *arrays,
                     size_t count) {
  if (check(run, step, arrays, count)) return run->outcome.status;
  int call = call_number(run, boundary);
  int repeated = step == run->step && call >= 0 && run->calls_made >> call & 1;
  if (repeated && mseb_step_unfinished(run)) {
    return mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                       "step %" PRId64 " has had this call already; the first stands", step);
  }
  if (step != run->step || repeated) start_step(run, step);

  if (run->dropped.status) {
    mseb_converse(run, run->slot, 0, MSEB_STAY_APART);
    return mseb_report(&run->outcome, run->dropped.status, "%s", run->dropped.message);
  }
  call = call_number(run, boundary);
  if (call < 0) {
    mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                "the boundary is %d, but the run's schemes give boundaries from 0 to %d", boundary,
                run->ring.calls - 2);
    return run->outcome.status;
  }
  if (run->stage != MSEB_READY) {
    report_absence(run);
    return run->outcome.status;
  }
  send_call(run, call, arrays, count);
  if (!mseb_converse(run, run->slot, run->checking ? run->policy.timeout_ms : 0, MSEB_STAY_APART)) {
    run->checking = 0;
  }
  return run->outcome.status;
}

/* Starts a call that belongs to a step. A refused run loses every step that it is given. */
static int enter_step(msebudget_run *run, int64_t step) {
  int barred = mseb_enter(run, MSEB_OPENED);
  if (run && run->refusal.status && step >= 0 && step != run->step) {
    run->step = step;
    run->lost_steps++;
  }
  return barred;
}

int msebudget_snapshot(msebudget_run *run, int64_t step, int boundary,
                       const msebudget_array *arrays, size_t count) {
  int barred = enter_step(run, step);
  if (barred) return barred;
  if (boundary < 0) {
    return mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT,
                       "the boundary is %d, but boundaries count from 0", boundary);
  }
  return hand_over(run, step, boundary, arrays, count);
}

int msebudget_fluxes(msebudget_run *run, int64_t step, const msebudget_array *arrays,
                     size_t count) {
  int barred = enter_step(run, step);
  return barred ? barred : hand_over(run, step, FLUXES, arrays, count);
}

int msebudget_close(msebudget_run *run) {
  int barred = mseb_enter(run, MSEB_OPENED);
  if (barred) return barred;
  finish_step(run);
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
  if (!ended) report_absence(run);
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
  free(run);
}
