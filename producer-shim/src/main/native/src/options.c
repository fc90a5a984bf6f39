/* A run before it opens. All options but the policy go to the sidecar unread, so that new ones
 * need no new library. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "array.h"
#include "run.h"

static int refuse(msebudget_run *run, const char *name, const char *fault) {
  mseb_report(&run->outcome, MSEBUDGET_BAD_INPUT, "the option '%s' %s", name ? name : "", fault);
  run->refusal = run->outcome;
  return run->outcome.status;
}

static int set_path(msebudget_run *run, const char *name, const char *text, char *path) {
  if (!*text || strlen(text) >= MSEB_PATH_BYTES) return refuse(run, name, "is empty or too long");
  strcpy(path, text);
  return MSEBUDGET_OK;
}

static int set_whole(const char *text, long long least, long long most, int *value) {
  char *end;
  long long number = strtoll(text, &end, 10);
  if (end == text || *end || number < least || number > most) return 0;
  *value = (int)number;
  return 1;
}

static int stored(msebudget_run *run) {
  if (run->options.failed) {
    mseb_report(&run->outcome, MSEBUDGET_FAILED, "the options do not fit in memory");
    run->refusal = run->outcome;
  }
  return run->outcome.status;
}

static int pass_on(msebudget_run *run, const char *name, const char *text) {
  mseb_put_text(&run->options, name);
  mseb_put32(&run->options, 0);
  mseb_put_text(&run->options, text);
  return stored(run);
}

/* The sidecar opens the file, from another working directory. */
static int pass_on_path(msebudget_run *run, const char *name, const char *relative) {
  char folder[PATH_MAX], path[PATH_MAX];
  if (!*relative || !getcwd(folder, sizeof folder) ||
      snprintf(path, sizeof path, "%s/%s", folder, relative) >= (int)sizeof path) {
    return refuse(run, name, "is empty, or cannot be found from here; give its absolute path");
  }
  return pass_on(run, name, path);
}

msebudget_run *msebudget_create(void) {
  msebudget_run *run = calloc(1, sizeof *run);
  if (!run) return NULL;
  run->link.fd = -1;
  run->step = -1;
  run->checking = 1;
  run->policy = (mseb_policy){.memory_dir = "/dev/shm", .timeout_ms = 120000, .slots = 2};
  const char *named = getenv("MSEBUDGET_SOCKET");
  if (named && *named) {
    snprintf(run->policy.socket, MSEB_PATH_BYTES, "%s", named);
  } else {
    snprintf(run->policy.socket, MSEB_PATH_BYTES, "/tmp/msebudget-%lu/shim.sock",
             (unsigned long)geteuid());
  }
  return run;
}

int msebudget_set(msebudget_run *run, const char *name, const char *text) {
  int barred = mseb_enter(run, MSEB_NEW);
  if (barred) return barred;
  if (!name || !text) return refuse(run, name, "lacks its name or its text");
  mseb_policy *policy = &run->policy;
  if (strcmp(name, "socket") == 0) return set_path(run, name, text, policy->socket);
  if (strcmp(name, "memory_dir") == 0) {
    /* The sidecar opens the file by this name, from another working directory. */
    if (text[0] != '/') return refuse(run, name, "must be an absolute path");
    return set_path(run, name, text, policy->memory_dir);
  }
  if (strcmp(name, "when_slow") == 0) {
    policy->go_on = strcmp(text, "go_on") == 0;
    if (!policy->go_on && strcmp(text, "wait") != 0) refuse(run, name, "must be wait or go_on");
  } else if (strcmp(name, "timeout_ms") == 0) {
    if (!set_whole(text, 1, INT32_MAX, &policy->timeout_ms)) {
      refuse(run, name, "must be a whole number from 1 to 2147483647");
    }
  } else if (strcmp(name, "buffered_steps") == 0) {
    if (!set_whole(text, 1, MSEB_MOST_SLOTS, &policy->slots)) {
      refuse(run, name, "must be a whole number from 1 to 64");
    }
  } else if ((strcmp(name, "mesh") == 0 || strcmp(name, "config") == 0) && text[0] != '/') {
    return pass_on_path(run, name, text);
  } else {
    if (strcmp(name, "replace") == 0) run->replaces = 1;
    if (strcmp(name, "index_base") == 0) policy->index_base = strcmp(text, "1") == 0;
    return pass_on(run, name, text);
  }
  return run->outcome.status;
}

int msebudget_set_integers(msebudget_run *run, const char *name, const int *values, size_t count) {
  int barred = mseb_enter(run, MSEB_NEW);
  if (barred) return barred;
  if (count && !values) return refuse(run, name, "has no values");
  mseb_bytes text = {0};
  for (size_t n = 0; n < count; n++) {
    char number[16];
    mseb_put(&text, number, (size_t)snprintf(number, sizeof number, n ? " %d" : "%d", values[n]));
  }
  mseb_put(&text, "", 1);
  if (text.failed) run->options.failed = 1;
  int status = text.failed ? stored(run) : msebudget_set(run, name, (const char *)text.data);
  mseb_bytes_free(&text);
  return status;
}

int msebudget_set_array(msebudget_run *run, const msebudget_array *array) {
  int barred = mseb_enter(run, MSEB_NEW);
  if (barred) return barred;
  if (!array) return refuse(run, NULL, "has no array");
  const char *fault = mseb_array_fault(array);
  if (fault) return refuse(run, array->name, fault);
  if (strcmp(array->name, "timeout_ms") == 0 || strcmp(array->name, "buffered_steps") == 0) {
    return refuse(run, array->name, "must be an integer");
  }
  mseb_array_describe(array, &run->options);
  unsigned char *values = mseb_extend(&run->options, mseb_array_bytes(array));
  if (values) mseb_array_pack(array, values);
  return stored(run);
}
