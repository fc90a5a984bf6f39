/* A call whose arrays are in the ring, and which goes to the sidecar once it has every block. */
#ifndef MSEB_PENDING_H
#define MSEB_PENDING_H

#include "ring.h"

typedef struct {
  int64_t step;
  int call, slot;
  int kind;             /* Of the blocks that are whole. */
  int blocks;           /* How many are. */
  mseb_bytes whole;     /* A byte for each block that says so. */
  mseb_bytes described; /* The block, name and shape of each array. */
} mseb_pending;

/* Empties it, and keeps its memory. */
void mseb_pending_reset(mseb_pending *pending, int64_t step, int call, int slot);

int mseb_pending_has(const mseb_pending *pending, int block);

/* Copies the arrays to the ring, and gives 1 if that was the last that the pending lacked. */
int mseb_pending_add(mseb_pending *pending, mseb_ring *ring, const msebudget_call *call,
                     const msebudget_array *arrays, size_t count);

/* Writes its frame. */
void mseb_pending_frame(const mseb_pending *pending, mseb_bytes *frames);

void mseb_pending_free(mseb_pending *pending);

#endif
