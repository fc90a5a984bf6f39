#include "pending.h"

#include <string.h>

#include "array.h"

void mseb_pending_reset(mseb_pending *pending, int64_t step, int call, int slot) {
  if (pending->whole.failed || pending->described.failed) mseb_pending_free(pending);
  pending->step = step;
  pending->call = call;
  pending->slot = slot;
  pending->blocks = 0;
  pending->whole.size = pending->described.size = 0;
}

int mseb_pending_has(const mseb_pending *pending, int block) {
  return block >= 0 && (size_t)block < pending->whole.size && pending->whole.data[block];
}

int mseb_pending_add(mseb_pending *pending, mseb_ring *ring, const msebudget_call *call,
                     const msebudget_array *arrays, size_t count) {
  for (size_t n = 0; n < count; n++) {
    if (mseb_ring_store(ring, pending->slot, pending->call, call->block, &arrays[n])) {
      mseb_put32(&pending->described, (uint32_t)call->block);
      mseb_array_describe(&arrays[n], &pending->described);
    }
  }
  if (call->more) return 0;
  if (!pending->whole.size && mseb_extend(&pending->whole, (size_t)ring->blocks))
    memset(pending->whole.data, 0, pending->whole.size);
  if (!pending->whole.failed) pending->whole.data[call->block] = 1;
  pending->kind = call->kind;
  return ++pending->blocks == ring->blocks;
}

void mseb_pending_frame(const mseb_pending *pending, mseb_bytes *frames) {
  if (pending->whole.failed || pending->described.failed) frames->failed = 1;
  size_t frame = mseb_begin_frame(frames, MSEB_CALL);
  mseb_put64(frames, (uint64_t)pending->step);
  mseb_put32(frames, (uint32_t)pending->call);
  mseb_put32(frames, (uint32_t)pending->slot);
  mseb_put32(frames, pending->kind == MSEBUDGET_TENDENCIES);
  mseb_put(frames, pending->described.data, pending->described.size);
  mseb_end_frame(frames, frame);
}

void mseb_pending_free(mseb_pending *pending) {
  mseb_bytes_free(&pending->whole);
  mseb_bytes_free(&pending->described);
}
