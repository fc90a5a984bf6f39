#include "wire.h"

#include <stdlib.h>
#include <string.h>

enum { SPARE_BYTES = 1024 };

unsigned char *mseb_extend(mseb_bytes *bytes, size_t count) {
  if (bytes->failed || count > UINT32_MAX / 2 - bytes->size) {
    bytes->failed = 1;
    return NULL;
  }
  if (!bytes->data || bytes->size + count > bytes->capacity) {
    size_t capacity = bytes->size + bytes->size / 2 + count + SPARE_BYTES;
    unsigned char *data = realloc(bytes->data, capacity);
    if (!data) {
      bytes->failed = 1;
      return NULL;
    }
    bytes->data = data;
    bytes->capacity = capacity;
  }
  bytes->size += count;
  return bytes->data + bytes->size - count;
}

void mseb_put(mseb_bytes *bytes, const void *data, size_t count) {
  unsigned char *place = mseb_extend(bytes, count);
  if (place && count) memcpy(place, data, count);
}

void mseb_put32(mseb_bytes *bytes, uint32_t value) { mseb_put(bytes, &value, sizeof value); }

void mseb_put64(mseb_bytes *bytes, uint64_t value) { mseb_put(bytes, &value, sizeof value); }

void mseb_put_text(mseb_bytes *bytes, const char *text) {
  mseb_put32(bytes, (uint32_t)strlen(text));
  mseb_put(bytes, text, strlen(text));
}

void mseb_bytes_free(mseb_bytes *bytes) {
  free(bytes->data);
  memset(bytes, 0, sizeof *bytes);
}

size_t mseb_begin_frame(mseb_bytes *bytes, uint32_t kind) {
  size_t start = bytes->size;
  mseb_put32(bytes, 0);
  mseb_put32(bytes, kind);
  return start;
}

void mseb_end_frame(mseb_bytes *bytes, size_t start) {
  if (bytes->failed) return;
  uint32_t length = (uint32_t)(bytes->size - start - MSEB_HEADER_BYTES);
  memcpy(bytes->data + start, &length, sizeof length);
}

/* Steps over `count` bytes, and copies the first `kept` of them. */
static void take(mseb_reader *reader, size_t count, void *into, size_t kept) {
  if (count > reader->left) reader->failed = 1;
  if (reader->failed) {
    memset(into, 0, kept);
    return;
  }
  memcpy(into, reader->data, kept);
  reader->data += count;
  reader->left -= count;
}

uint32_t mseb_get32(mseb_reader *reader) {
  uint32_t value;
  take(reader, sizeof value, &value, sizeof value);
  return value;
}

uint64_t mseb_get64(mseb_reader *reader) {
  uint64_t value;
  take(reader, sizeof value, &value, sizeof value);
  return value;
}

void mseb_get_text(mseb_reader *reader, char *text, size_t capacity) {
  size_t length = mseb_get32(reader);
  size_t kept = length < capacity ? length : capacity - 1;
  take(reader, length, text, kept);
  text[kept] = '\0';
}
