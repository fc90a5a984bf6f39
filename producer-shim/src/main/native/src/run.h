/* The state behind a msebudget_run. */
#ifndef MSEB_RUN_H
#define MSEB_RUN_H

#include "link.h"
#include "pending.h"

enum { MSEB_MOST_SLOTS = 64 };

/* The options that the library reads itself. */
typedef struct {
  char socket[MSEB_PATH_BYTES];
  char memory_dir[MSEB_PATH_BYTES];
  int go_on;
  int timeout_ms;
  int slots;
  int index_base; /* Only for messages. */
} mseb_policy;

/* A step in the ring. */
typedef struct {
  int unanswered; /* The sidecar may read the slot until this is 0. */
  int lost;
  mseb_bytes frames; /* Its calls so far, for the next sidecar if this one dies. */
  int calls;
  int sent_again;
} mseb_slot;

struct msebudget_run {
  enum { MSEB_NEW, MSEB_OPENED, MSEB_CLOSED } phase;
  mseb_policy policy;
  mseb_bytes options;   /* The others, kept for every sidecar that the run meets. */
  int replaces;         /* Whether they have the option replace, until a sidecar has obeyed it. */
  mseb_outcome outcome; /* Of the current call. */
  mseb_outcome refusal; /* Of the options; every later call repeats it. */

  enum {
    MSEB_APART,
    MSEB_AWAITS_PLAN,
    MSEB_AWAITS_RUN,
    MSEB_READY,
    MSEB_AWAITS_END,
    MSEB_ENDED
  } stage;
  int dismissed; /* Whether a sidecar has said goodbye, and no other has taken the run since. */
  mseb_link link;
  mseb_ring ring;
  mseb_slot slots[MSEB_MOST_SLOTS];

  int64_t step;         /* The current one; -1 before the first. */
  int slot;             /* Its slot, if it got one. */
  int begun;            /* Whether any call has been made in that slot. */
  uint64_t calls_made;  /* A bit for each of its calls that was sent. */
  mseb_outcome dropped; /* Why it is lost, if it is; its other calls repeat that. */
  int checking;         /* Whether calls still wait for the sidecar's verdict on their arrays. */
  int64_t steps_taken, lost_steps;

  mseb_pending pending[MSEB_MOST_CALLS];
  int end_due;      /* Whether the step before waits for this step's boundary 0 as its last. */
  mseb_pending end; /* That last boundary. */
};

/* How hard mseb_converse tries to reach a sidecar when there is no connection. */
typedef enum { MSEB_STAY_APART, MSEB_TRY_ONCE, MSEB_KEEP_TRYING } mseb_redial;

/* Sends and reads what it can. Gives 1 as soon as the run has ended or the sidecar is ready with
 * `slot` free, and 0 if that has not come about within `patience_ms`. After a goodbye, it waits
 * only for a sidecar that is there. */
int mseb_converse(msebudget_run *run, int slot, int patience_ms, mseb_redial redial);

/* Whether the current step has a slot and still lacks some of its calls. */
int mseb_step_unfinished(const msebudget_run *run);

/* Counts the step in this slot as lost, once, for the reason in run->outcome. */
void mseb_lose(msebudget_run *run, int slot);

/* Sends a call that has every block, or keeps it until a sidecar is ready. */
void mseb_send(msebudget_run *run, const mseb_pending *pending);

/* Drops the connection and the ring, and with them the steps that were on their way. */
void mseb_hang_up(msebudget_run *run);

/* Reports that the sidecar is not there, or not ready. */
void mseb_report_absence(msebudget_run *run);

/* Ends the current step, which is lost if it lacks a call, and takes a slot for this one. */
void mseb_start_step(msebudget_run *run, int64_t step);

/* Loses the step before the current one, if it still waits for its last boundary. */
void mseb_give_up_end(msebudget_run *run);

/* Starts a public call, and gives the status that bars it if the run is not in this phase. */
int mseb_enter(msebudget_run *run, unsigned phase);

#endif
