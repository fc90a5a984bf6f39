/* The shared memory: a ring of slots, each with a fixed place for every array of one step. */
#ifndef MSEB_RING_H
#define MSEB_RING_H

#include "outcome.h"
#include "wire.h"

enum { MSEB_MOST_ARRAYS = 320, MSEB_MOST_CALLS = 64, MSEB_MOST_BLOCKS = 16384 };
enum { MSEB_PATH_BYTES = 1024 };

/* An array that the run has declared. */
typedef struct {
  char name[MSEB_NAME_BYTES];
  uint64_t calls; /* Bit n says that call n needs it. */
  size_t bytes, column_bytes;
} mseb_place;

typedef struct {
  int calls; /* Of one step: its boundaries, and then its fluxes. */
  size_t count;
  mseb_place places[MSEB_MOST_ARRAYS];
  size_t call_start[MSEB_MOST_CALLS + 1];
  char schemes[MSEB_MOST_CALLS][MSEB_NAME_BYTES]; /* The one before each boundary but 0. */
  int chained; /* Whether a step's boundary 0 may serve as the last of the step before. */
  int blocks;
  uint32_t block_start[MSEB_MOST_BLOCKS + 1]; /* In columns. */
  uint64_t plan_digest;
  unsigned char *memory;
  size_t size;
  char path[MSEB_PATH_BYTES + 32]; /* Empty once the file has no name. */
} mseb_ring;

/* Takes the layout from the sidecar's plan, and gives 0 if that makes no sense. */
int mseb_ring_plan(mseb_ring *ring, mseb_reader *plan);

/* Whether there is memory, and it is laid out as this plan says. */
int mseb_ring_follows(const mseb_ring *ring, const mseb_reader *plan);

/* The boundary after the scheme of this name, or -1. */
int mseb_ring_boundary(const mseb_ring *ring, const char *scheme);

/* Creates the memory with every page in place, so that no later write faults, and moves there
 * what the last held. Gives 0 if it cannot. */
int mseb_ring_create(mseb_ring *ring, const char *folder, int slots, mseb_outcome *outcome);

/* Copies an array to its place, and gives 0 if the call does not need it. One that is undeclared
 * or too large counts as needed but is not copied: the sidecar refuses it by its description. */
int mseb_ring_store(mseb_ring *ring, int slot, int call, int block, const msebudget_array *array);

/* Removes the file's name, so that the memory goes when both ends do, however they end. */
void mseb_ring_unlink(mseb_ring *ring);

void mseb_ring_release(mseb_ring *ring);

#endif
