/* The shared memory: a ring of slots, each with a fixed place for every array of one step. */
#ifndef MSEB_RING_H
#define MSEB_RING_H

#include "outcome.h"
#include "wire.h"

enum { MSEB_MOST_ARRAYS = 32, MSEB_MOST_CALLS = 63, MSEB_PATH_BYTES = 1024 };

/* An array that the run has declared. */
typedef struct {
  char name[MSEB_NAME_BYTES];
  uint64_t calls; /* Bit n says that call n needs it. */
  size_t bytes;
} mseb_place;

typedef struct {
  int calls; /* Of one step: its boundaries, and then its fluxes. */
  size_t count;
  mseb_place places[MSEB_MOST_ARRAYS];
  size_t call_start[MSEB_MOST_CALLS + 1];
  unsigned char *memory;
  size_t size;
  char path[MSEB_PATH_BYTES + 32]; /* Empty once the file has no name. */
} mseb_ring;

/* Takes the layout from the sidecar's plan, and gives 0 if that makes no sense. */
int mseb_ring_plan(mseb_ring *ring, mseb_reader *plan);

/* Creates the memory with every page in place, so that no later write faults. 0 if it cannot. */
int mseb_ring_create(mseb_ring *ring, const char *folder, int slots, mseb_outcome *outcome);

/* Copies an array to its place, and gives 0 if the call does not need it. One that is undeclared
 * or too large counts as needed but is not copied: the sidecar refuses it by its description. */
int mseb_ring_store(mseb_ring *ring, int slot, int call, const msebudget_array *array);

/* Removes the file's name, so that the memory goes when both ends do, however they end. */
void mseb_ring_unlink(mseb_ring *ring);

void mseb_ring_release(mseb_ring *ring);

#endif
