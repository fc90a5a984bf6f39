/* Hands a model's arrays to the msebudget sidecar. docs/native-api.md is the reference.
 *
 * No function aborts, raises a signal, does floating-point arithmetic or writes to an array, and
 * arrays may be overwritten as soon as a call returns. One thread at a time may use a run. */
#ifndef MSEBUDGET_H
#define MSEBUDGET_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the calls return. After any but MSEBUDGET_OK, msebudget_message gives the cause. */
enum {
  MSEBUDGET_OK = 0,
  MSEBUDGET_AWAY = 1,      /* The sidecar is slow or gone, and the host went on without it. */
  MSEBUDGET_TIMED_OUT = 2, /* The same, after waiting for timeout_ms. */
  MSEBUDGET_BAD_INPUT = 3, /* An option, an array or the order of the calls is wrong. */
  MSEBUDGET_FAILED = 4     /* Memory, permissions, or delivery by the sidecar. */
};

/* One patch of one run. */
typedef struct msebudget_run msebudget_run;

/* An array of float or double, for example {"T", t, sizeof(double), {nx, ny, nz}, {0}}. */
typedef struct msebudget_array {
  const char *name;
  const void *data;    /* The first value, which lies in the halo if there is one. */
  size_t value_bytes;  /* 4 or 8. */
  size_t extent[3];    /* The fastest index first; 0 for the dimensions that it lacks. */
  ptrdiff_t stride[3]; /* Bytes from one value to the next; 0 where there are no gaps. */
} msebudget_array;

/* What the arrays of a call are. */
enum {
  MSEBUDGET_STATE = 0,      /* The state at a boundary. */
  MSEBUDGET_TENDENCIES = 1, /* Those of the scheme before it; see the option tendencies. */
  MSEBUDGET_FLUXES = 2
};

/* Where arrays belong, for example {.step = n, .kind = MSEBUDGET_TENDENCIES, .scheme = "cloud"}. */
typedef struct msebudget_call {
  int64_t step;
  int kind;
  int boundary;       /* Read only if there is no scheme. Fluxes need neither. */
  const char *scheme; /* Stands for the boundary after it. */
  int block;          /* From 0; see the option block_sizes. */
  int more;           /* Not 0 if more arrays of this call and block will follow. */
} msebudget_call;

/* Gives NULL if memory is short. Every function accepts that NULL, and reports it. */
msebudget_run *msebudget_create(void);

/* Set an option before msebudget_open, which repeats any error of theirs. */
int msebudget_set(msebudget_run *run, const char *name, const char *text);
int msebudget_set_array(msebudget_run *run, const msebudget_array *array);
int msebudget_set_integers(msebudget_run *run, const char *name, const int *values, size_t count);

/* Connects. After MSEBUDGET_AWAY or MSEBUDGET_TIMED_OUT the run is open, and tries at each step. */
int msebudget_open(msebudget_run *run);

/* Hands over the state at the start of a step (boundary 0) or after its n-th scheme. Steps count
 * from 0. Arrays that the boundary does not need are not read. */
int msebudget_snapshot(msebudget_run *run, int64_t step, int boundary,
                       const msebudget_array *arrays, size_t count);

/* Hands over the fluxes of a step. Every step needs this call, even with no arrays. */
int msebudget_fluxes(msebudget_run *run, int64_t step, const msebudget_array *arrays, size_t count);

/* The general form of the two above, which also takes tendencies, schemes by name, and blocks. */
int msebudget_hand_over(msebudget_run *run, const msebudget_call *call,
                        const msebudget_array *arrays, size_t count);

/* Waits for the sidecar to take what is left, and ends the run for this patch. */
int msebudget_close(msebudget_run *run);

/* The cause of the last call's status, or "". It is valid until the next call. */
const char *msebudget_message(const msebudget_run *run);

/* The number of steps that the sidecar did not take in full. */
int64_t msebudget_lost_steps(const msebudget_run *run);

/* Releases the run, closed or not. */
void msebudget_free(msebudget_run *run);

#ifdef __cplusplus
}
#endif
#endif
