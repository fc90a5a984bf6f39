#include "ring.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "array.h"

static int needs(const mseb_place *place, int call) { return place->calls >> call & 1; }

static int plan_blocks(mseb_ring *ring, mseb_reader *plan) {
  uint32_t blocks = mseb_get32(plan);
  if (blocks < 1 || blocks > MSEB_MOST_BLOCKS) return 0;
  ring->blocks = (int)blocks;
  for (uint32_t block = 0; block < blocks; block++) {
    ring->block_start[block + 1] = ring->block_start[block] + mseb_get32(plan);
    if (ring->block_start[block + 1] <= ring->block_start[block]) return 0;
  }
  for (mseb_place *place = ring->places; place < ring->places + ring->count; place++) {
    place->column_bytes = mseb_get32(plan);
    if ((uint64_t)place->column_bytes * ring->block_start[blocks] > place->bytes) return 0;
  }
  return 1;
}

/* FNV-1a. */
static uint64_t digest(const mseb_reader *plan) {
  uint64_t hash = UINT64_C(14695981039346656037);
  for (size_t n = 0; n < plan->left; n++) hash = (hash ^ plan->data[n]) * UINT64_C(1099511628211);
  return hash;
}

int mseb_ring_follows(const mseb_ring *ring, const mseb_reader *plan) {
  return ring->memory && ring->plan_digest == digest(plan);
}

int mseb_ring_plan(mseb_ring *ring, mseb_reader *plan) {
  ring->plan_digest = digest(plan);
  uint32_t calls = mseb_get32(plan), count = mseb_get32(plan);
  if (calls < 2 || calls > MSEB_MOST_CALLS || count > MSEB_MOST_ARRAYS) return 0;
  ring->calls = (int)calls;
  ring->count = count;
  for (mseb_place *place = ring->places; place < ring->places + count; place++) {
    mseb_get_text(plan, place->name, sizeof place->name);
    place->calls = mseb_get64(plan);
    place->bytes = mseb_get32(plan);
  }
  for (int call = 0; call < ring->calls; call++) {
    size_t end = ring->call_start[call];
    for (size_t n = 0; n < count; n++)
      end += needs(&ring->places[n], call) ? ring->places[n].bytes : 0;
    ring->call_start[call + 1] = end;
  }
  for (int boundary = 1; boundary < ring->calls - 1; boundary++)
    mseb_get_text(plan, ring->schemes[boundary], MSEB_NAME_BYTES);
  ring->chained = mseb_get32(plan) != 0;
  return plan_blocks(ring, plan) && !plan->failed && ring->call_start[calls] > 0;
}

int mseb_ring_boundary(const mseb_ring *ring, const char *scheme) {
  for (int boundary = 1; boundary < ring->calls - 1; boundary++) {
    if (strcmp(ring->schemes[boundary], scheme) == 0) return boundary;
  }
  return -1;
}

/* Gives 0 or an errno. */
static int map(mseb_ring *ring, int fd) {
  /* Growing a file past this limit would raise SIGXFSZ. */
  struct rlimit limit;
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && ring->size > limit.rlim_cur) return EFBIG;
  /* A sparse file would raise SIGBUS at the first write that finds the file system full. */
  int error, tries = 0;
  while ((error = posix_fallocate(fd, 0, (off_t)ring->size)) == EINTR && ++tries < 1000) continue;
  if (error) return error;
  void *memory = mmap(NULL, ring->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  if (memory == MAP_FAILED) return errno;
  if (ring->memory) {
    memcpy(memory, ring->memory, ring->size);
    munmap(ring->memory, ring->size);
  } else {
    memset(memory, 0, ring->size);
  }
  ring->memory = memory;
  return 0;
}

int mseb_ring_create(mseb_ring *ring, const char *folder, int slots, mseb_outcome *outcome) {
  ring->size = ring->call_start[ring->calls] * (size_t)slots;
  snprintf(ring->path, sizeof ring->path, "%s/msebudget-XXXXXX", folder);
  int fd = mkostemp(ring->path, O_CLOEXEC);
  int error = fd < 0 ? errno : map(ring, fd);
  if (fd < 0) {
    ring->path[0] = '\0';
  } else {
    close(fd);
  }
  if (error) {
    mseb_report(outcome, MSEBUDGET_FAILED,
                "cannot reserve %zu bytes of shared memory in '%s': %s; name another folder in the"
                " option memory_dir, or lower buffered_steps",
                ring->size, folder, strerror(error));
  }
  return !error;
}

int mseb_ring_store(mseb_ring *ring, int slot, int call, int block, const msebudget_array *array) {
  size_t offset = (size_t)slot * ring->call_start[ring->calls] + ring->call_start[call];
  for (const mseb_place *place = ring->places; place < ring->places + ring->count; place++) {
    if (strcmp(place->name, array->name) == 0) {
      /* A flux given as state, or the reverse, is a mistake and not merely unneeded. */
      if (!needs(place, call)) return call == ring->calls - 1 || needs(place, ring->calls - 1);
      size_t start = ring->block_start[block] * place->column_bytes;
      size_t room = ring->block_start[block + 1] * place->column_bytes - start;
      if (mseb_array_bytes(array) <= room) mseb_array_pack(array, ring->memory + offset + start);
      break;
    }
    if (needs(place, call)) offset += place->bytes;
  }
  return 1;
}

void mseb_ring_unlink(mseb_ring *ring) {
  if (ring->path[0]) unlink(ring->path);
  ring->path[0] = '\0';
}

void mseb_ring_release(mseb_ring *ring) {
  mseb_ring_unlink(ring);
  if (ring->memory) munmap(ring->memory, ring->size);
  ring->memory = NULL;
}
