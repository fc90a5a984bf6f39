/* A C model at the limits: 62 schemes, 256 named fluxes and three species of ice, in two blocks.
 * It gives tendencies in g/kg, and each boundary between two steps once. The argument is the run's
 * id. Each of the first 60 schemes heats by four fluxes, but s7 by 2 W m-2 more than it says; the
 * scheme snow has the other 16 fluxes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "msebudget.h"

enum { HEATERS = 60, SNOWS = 16, COLUMNS = 4, LAYERS = 2, VALUES = COLUMNS * LAYERS, STEPS = 3 };
static const double DT = 600, CP = 1000, MASS = 1e5 / 10;
static msebudget_run *run;

static void check(int status) {
  if (status == MSEBUDGET_OK) return;
  printf("status %d: %s\n", status, msebudget_message(run));
  exit(1);
}

/* Hands over an array that has one value everywhere; or, with no name, says that all have come. */
static void give(msebudget_call call, const char *name, size_t layers, double value) {
  double values[VALUES];
  for (int n = 0; n < VALUES; n++) values[n] = value;
  msebudget_array array = {name, values, sizeof(double), {COLUMNS, layers}, {0}};
  call.more = name != NULL;
  check(msebudget_hand_over(run, &call, &array, name != NULL));
}

static void open_run(const char *id) {
  static char schemes[16384];
  char *end = schemes;
  for (int s = 0; s < HEATERS; s++) {
    for (int f = 0; f < 4; f++) {
      if (f == 0) end += sprintf(end, " s%d=", s);
      end +=
          sprintf(end, "%sheat:heating_with_a_name_that_is_rather_long_%d_%d", f ? "+" : "", s, f);
    }
  }
  for (int f = 0; f < SNOWS; f++)
    end += sprintf(end, "%spr:snow%d+prsn:snow%d", f ? "+" : " snow=", f, f);
  strcpy(end, " dynamics");
  const char *options[][2] = {{"run", id},
                              {"schemes", schemes},
                              {"lat", "-45 45"},
                              {"lon", "0 90 180 270"},
                              {"ak", "0 0 0"},
                              {"bk", "0 0.5 1"},
                              {"calendar", "noleap"},
                              {"start", "2000-01-01"},
                              {"step_seconds", "600"},
                              {"cp", "1000"},
                              {"gravity", "10"},
                              {"gradients", "no"},
                              {"tendencies", "each"},
                              {"block_sizes", "4"},
                              {"last_boundary", "next_step"},
                              {"qi", "ice+flakes+hail"},
                              {"humidity_units", "g/kg"},
                              {"tolerance", "1e-5,s7=1.5"}};
  for (size_t n = 0; n < sizeof options / sizeof *options; n++)
    check(msebudget_set(run, options[n][0], options[n][1]));
  const int numbers[] = {7, 0, 3, 4, 1, 6, 5, 2};
  const double zs[2 * COLUMNS] = {0};
  check(msebudget_set_integers(run, "column_numbers", numbers, 2 * COLUMNS));
  check(msebudget_set_array(run, &(msebudget_array){"zs", zs, sizeof *zs, {2 * COLUMNS}, {0}}));
  check(msebudget_open(run));
}

static void snapshot(int step, int block) {
  msebudget_call call = {.step = step, .block = block};
  give(call, "T", LAYERS, 250 + step * DT * (10 * HEATERS + 2) / (CP * MASS));
  give(call, "qv", LAYERS, 5);
  give(call, "ice", LAYERS, 0.25);
  give(call, "flakes", LAYERS, 1 - step * DT * 1e-5);
  give(call, "hail", LAYERS, 1 - step * DT * 2e-5);
  give(call, "ps", 0, 1e5);
  give(call, NULL, 0, 0);
}

static void physics(int step, int block) {
  char scheme[16], flux[64];
  msebudget_call rates = {step, MSEBUDGET_TENDENCIES, 0, scheme, block, 0};
  msebudget_call fluxes = {step, MSEBUDGET_FLUXES, 0, NULL, block, 0};
  for (int s = 0; s < HEATERS; s++) {
    sprintf(scheme, "s%d", s);
    give(rates, "T", LAYERS, (s == 7 ? 12 : 10) / (CP * MASS));
    give(rates, NULL, 0, 0);
    for (int f = 0; f < 4; f++) {
      sprintf(flux, "heating_with_a_name_that_is_rather_long_%d_%d", s, f);
      give(fluxes, flux, 0, f + 1);
    }
  }
  strcpy(scheme, "snow");
  give(rates, "flakes", LAYERS, -1e-5);
  give(rates, "hail", LAYERS, -2e-5);
  give(rates, NULL, 0, 0);
  for (int f = 0; f < SNOWS; f++) {
    sprintf(flux, "snow%d", f);
    give(fluxes, flux, 0, 3e-8 * MASS / SNOWS);
  }
  give(fluxes, NULL, 0, 0);
}

int main(int count, char **arguments) {
  run = msebudget_create();
  open_run(count > 1 ? arguments[1] : "limits");
  for (int n = 0; n < 2 * (STEPS + 1); n++) {
    snapshot(n / 2, n % 2);
    if (n / 2 < STEPS) physics(n / 2, n % 2);
  }
  check(msebudget_close(run));
  printf("finished, lost %d\n", (int)msebudget_lost_steps(run));
  msebudget_free(run);
  return 0;
}
