/* The frames on the socket, as docs/native-api.md gives them, in the machine's byte order. */
#ifndef MSEB_WIRE_H
#define MSEB_WIRE_H

#include "msebudget.h"

enum { MSEB_VERSION = 3, MSEB_HEADER_BYTES = 8, MSEB_NAME_BYTES = 64 };
enum { MSEB_LONGEST_FRAME = 1 << 17 }; /* Of those that the sidecar sends. */
enum {
  MSEB_OPEN = 1,
  MSEB_PLAN,
  MSEB_MEMORY,
  MSEB_CALL,
  MSEB_CLOSE,
  MSEB_REPLY,
  MSEB_HELD,
  MSEB_GOODBYE
};

/* Bytes being written. Once `failed` is set, for lack of memory, writes do nothing. */
typedef struct {
  unsigned char *data;
  size_t size, capacity;
  int failed;
} mseb_bytes;

/* Bytes being read. Reading past the end sets `failed` and gives zeros. */
typedef struct {
  const unsigned char *data;
  size_t left;
  int failed;
} mseb_reader;

/* Adds `count` bytes for the caller to fill; NULL if that fails. */
unsigned char *mseb_extend(mseb_bytes *bytes, size_t count);
void mseb_put(mseb_bytes *bytes, const void *data, size_t count);
void mseb_put32(mseb_bytes *bytes, uint32_t value);
void mseb_put64(mseb_bytes *bytes, uint64_t value);
void mseb_put_text(mseb_bytes *bytes, const char *text);
void mseb_bytes_free(mseb_bytes *bytes);

/* Gives the position to hand to mseb_end_frame, which fills in the length. */
size_t mseb_begin_frame(mseb_bytes *bytes, uint32_t kind);
void mseb_end_frame(mseb_bytes *bytes, size_t start);

uint32_t mseb_get32(mseb_reader *reader);
uint64_t mseb_get64(mseb_reader *reader);
/* Cuts the text to fit `capacity`, which counts the final NUL. */
void mseb_get_text(mseb_reader *reader, char *text, size_t capacity);

#endif
