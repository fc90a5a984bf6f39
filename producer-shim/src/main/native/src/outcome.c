#include "outcome.h"

#include <stdarg.h>
#include <stdio.h>

int mseb_report(mseb_outcome *outcome, int status, const char *format, ...) {
  if (status <= outcome->status) return outcome->status;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(outcome->message, sizeof outcome->message, format, arguments);
  va_end(arguments);
  /* Names and paths are the user's text, and must not break a line of the model's log. */
  for (char *c = outcome->message; *c; c++) {
    if ((unsigned char)*c < ' ' || *c == 127) *c = '?';
  }
  return outcome->status = status;
}

void mseb_clear(mseb_outcome *outcome) {
  outcome->status = 0;
  outcome->message[0] = '\0';
}
