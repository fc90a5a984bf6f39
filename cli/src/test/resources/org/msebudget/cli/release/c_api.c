/* The C API as it was released. A declaration that conflicts with today's does not compile. */
#include <msebudget.h>

_Static_assert(MSEBUDGET_OK == 0 && MSEBUDGET_AWAY == 1 && MSEBUDGET_TIMED_OUT == 2 &&
                   MSEBUDGET_BAD_INPUT == 3 && MSEBUDGET_FAILED == 4,
               "a status has changed");

struct released_array {
  const char *name;
  const void *data;
  size_t value_bytes;
  size_t extent[3];
  ptrdiff_t stride[3];
};
#define IN_PLACE(member) (offsetof(msebudget_array, member) == offsetof(struct released_array, member))
_Static_assert(IN_PLACE(name) && IN_PLACE(data) && IN_PLACE(value_bytes) && IN_PLACE(extent) &&
                   IN_PLACE(stride),
               "msebudget_array has changed");

msebudget_run *(*create)(void) = msebudget_create;
int (*set)(msebudget_run *, const char *, const char *) = msebudget_set;
int (*set_array)(msebudget_run *, const msebudget_array *) = msebudget_set_array;
int (*open_run)(msebudget_run *) = msebudget_open;
int (*snapshot)(msebudget_run *, int64_t, int, const msebudget_array *, size_t) = msebudget_snapshot;
int (*fluxes)(msebudget_run *, int64_t, const msebudget_array *, size_t) = msebudget_fluxes;
int (*close_run)(msebudget_run *) = msebudget_close;
const char *(*message)(const msebudget_run *) = msebudget_message;
int64_t (*lost_steps)(const msebudget_run *) = msebudget_lost_steps;
void (*free_run)(msebudget_run *) = msebudget_free;

int main(void) {
  msebudget_run *run = create();
  int status = set(run, "schemes", "radiation dynamics");
  free_run(run);
  return status;
}
