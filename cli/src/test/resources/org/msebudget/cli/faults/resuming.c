/* A model whose state is a function of its step, so that it can resume from any.
 *
 *   resuming RUN FIRST_STEP END_STEP PAUSE_MICROSECONDS [OPTION VALUE]...
 *
 * The option "warmer" is its own, in K.
 * It prints each step that it has handed over, and stops at the first call that does not succeed.
 * After SIGTERM it takes ten more steps, closes the run, and prints the step to resume from. */
#include <math.h>
#include <msebudget.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef NX
#define NX 8
#define NY 4
#endif
enum { NZ = 2, COLUMNS = NX * NY };

static msebudget_run *run;
static double warmer;
static volatile sig_atomic_t ending;
static double t[NZ * COLUMNS], qv[NZ * COLUMNS], wind[NZ * COLUMNS], ps[COLUMNS], rad[COLUMNS];

static void end_soon(int number) { ending = number; }

static void must(int status) {
  if (status == MSEBUDGET_OK) return;
  printf("stopped: %s\n", msebudget_message(run));
  exit(1);
}

static void set_list(const char *name, const double *values, size_t count) {
  msebudget_set_array(run, &(msebudget_array){name, values, 8, {count}, {0}});
}

static void open_run(const char *id, char **options) {
  static const double zs[COLUMNS];
  run = msebudget_create();
  msebudget_set(run, "run", id);
  msebudget_set(run, "calendar", "noleap");
  msebudget_set(run, "start", "2000-01-01");
  msebudget_set(run, "step_seconds", "1800");
  msebudget_set(run, "schemes", "radiation dynamics");
  msebudget_set(run, "fluxes", "rad");
  msebudget_set(run, "cp", "1000");
  msebudget_set(run, "gravity", "10");
  double lat[NY], lon[NX];
  for (int j = 0; j < NY; j++) lat[j] = 180 * (j + 0.5) / NY - 90;
  for (int i = 0; i < NX; i++) lon[i] = 360.0 * i / NX;
  set_list("lat", lat, NY);
  set_list("lon", lon, NX);
  set_list("ak", (double[]){0, 0, 0}, NZ + 1);
  set_list("bk", (double[]){0, 0.5, 1}, NZ + 1);
  msebudget_set_array(run, &(msebudget_array){"zs", zs, 8, {NX, NY}, {0}});
  for (; *options; options += 2) {
    if (strcmp(options[0], "warmer") == 0) {
      warmer = atof(options[1]);
    } else {
      msebudget_set(run, options[0], options[1]);
    }
  }
  must(msebudget_open(run));
}

static void set_state(long step) {
  for (int n = 0; n < NZ * COLUMNS; n++) {
    double weather = sin(0.3 * (double)step + n);
    t[n] = 260 + warmer + weather;
    qv[n] = 0.002 + 0.001 * weather;
    wind[n] = 10 * weather;
    ps[n % COLUMNS] = 1e5;
  }
}

static void take_step(long step) {
  const msebudget_array state[] = {
      {"T", t, 8, {NX, NY, NZ}, {0}},    {"qv", qv, 8, {NX, NY, NZ}, {0}},
      {"u", wind, 8, {NX, NY, NZ}, {0}}, {"v", wind, 8, {NX, NY, NZ}, {0}},
      {"ps", ps, 8, {NX, NY}, {0}}};
  set_state(step);
  must(msebudget_snapshot(run, step, 0, state, 5));
  for (int n = 0; n < COLUMNS; n++) rad[n] = -100 + 20 * cos(0.7 * (double)step + n);
  for (int n = 0; n < NZ * COLUMNS; n++) t[n] += rad[n % COLUMNS] * 1800 / (1000 * 1e5 / 10);
  must(msebudget_snapshot(run, step, 1, state, 5));
  set_state(step + 1);
  must(msebudget_snapshot(run, step, 2, state, 5));
  must(msebudget_fluxes(run, step, &(msebudget_array){"rad", rad, 8, {NX, NY}, {0}}, 1));
}

int main(int count, char **words) {
  if (count < 5 || count % 2 == 0) return 2;
  setvbuf(stdout, NULL, _IOLBF, 0);
  open_run(words[1], words + 5);
  signal(SIGTERM, end_soon);
  long step = atol(words[2]);
  for (int last_steps = 0; step < atol(words[3]) && last_steps < 10; step++) {
    if (ending) last_steps++;
    take_step(step);
    printf("step %ld.\n", step);
    usleep((useconds_t)atol(words[4]));
  }
  must(msebudget_close(run));
  if (ending) printf("checkpoint %ld\n", step);
  return 0;
}
