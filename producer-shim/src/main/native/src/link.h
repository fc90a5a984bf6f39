/* The socket to the sidecar. Nothing here blocks but mseb_link_wait. */
#ifndef MSEB_LINK_H
#define MSEB_LINK_H

#include "outcome.h"
#include "wire.h"

typedef struct {
  int fd; /* -1 while there is no connection. */
  mseb_bytes outbox;
  size_t sent;
  unsigned char inbox[MSEB_HEADER_BYTES + MSEB_LONGEST_FRAME];
  size_t received, taken;
} mseb_link;

/* Gives MSEBUDGET_AWAY, and reports nothing, if no sidecar listens there now. */
int mseb_link_connect(mseb_link *link, const char *path, mseb_outcome *outcome);

/* Sends as much of the outbox as the socket takes. */
void mseb_link_flush(mseb_link *link);

/* Gives 1 with the next frame, 0 if it has not come yet, and -1 if the connection is over. */
int mseb_link_receive(mseb_link *link, uint32_t *kind, mseb_reader *body);

/* Sleeps until the socket can go on, or for a short while if there is none. */
void mseb_link_wait(const mseb_link *link, int64_t most_ms);

void mseb_link_close(mseb_link *link);

int64_t mseb_now_ms(void);

#endif
