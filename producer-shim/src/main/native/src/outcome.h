/* A status with its message. */
#ifndef MSEB_OUTCOME_H
#define MSEB_OUTCOME_H

enum { MSEB_MESSAGE_BYTES = 1024 };

typedef struct {
  int status;
  char message[MSEB_MESSAGE_BYTES];
} mseb_outcome;

/* Records the status unless one as grave is there already, and gives the one that stands. */
#ifdef __GNUC__
__attribute__((format(printf, 3, 4)))
#endif
int mseb_report(mseb_outcome *outcome, int status, const char *format, ...);

void mseb_clear(mseb_outcome *outcome);

#endif
