#include "array.h"

#include <string.h>

static size_t length(const msebudget_array *array, int dimension) {
  return array->extent[dimension] ? array->extent[dimension] : 1;
}

const char *mseb_array_fault(const msebudget_array *array) {
  if (!array->name || strlen(array->name) >= MSEB_NAME_BYTES)
    return "has no name of under 64 bytes";
  if (!array->data) return "has no values";
  if (array->value_bytes != 4 && array->value_bytes != 8) return "must hold 32-bit or 64-bit reals";
  size_t room = PTRDIFF_MAX / array->value_bytes;
  for (int d = 0; d < 3; d++) {
    if (length(array, d) > INT32_MAX || length(array, d) > room) return "is too large";
    room /= length(array, d);
  }
  return NULL;
}

size_t mseb_array_bytes(const msebudget_array *array) {
  return array->value_bytes * length(array, 0) * length(array, 1) * length(array, 2);
}

void mseb_array_pack(const msebudget_array *array, unsigned char *into) {
  /* The leading dimensions that have no gaps merge into one block. */
  size_t block = array->value_bytes, count[3];
  ptrdiff_t stride[3], following = (ptrdiff_t)block;
  int merging = 1;
  for (int d = 0; d < 3; d++) {
    count[d] = length(array, d);
    stride[d] = array->stride[d] ? array->stride[d] : following;
    following = stride[d] * (ptrdiff_t)count[d];
    merging = merging && (count[d] == 1 || stride[d] == (ptrdiff_t)block);
    if (merging) {
      block *= count[d];
      count[d] = 1;
    }
  }
  const unsigned char *first = array->data;
  for (ptrdiff_t k = 0; k < (ptrdiff_t)count[2]; k++) {
    for (ptrdiff_t j = 0; j < (ptrdiff_t)count[1]; j++) {
      for (ptrdiff_t i = 0; i < (ptrdiff_t)count[0]; i++, into += block) {
        memcpy(into, first + (k * stride[2] + j * stride[1] + i * stride[0]), block);
      }
    }
  }
}

void mseb_array_describe(const msebudget_array *array, mseb_bytes *bytes) {
  mseb_put_text(bytes, array->name);
  mseb_put32(bytes, (uint32_t)array->value_bytes);
  for (int d = 0; d < 3; d++) mseb_put32(bytes, (uint32_t)length(array, d));
}
