/* Each function test_NAME is one ctest, run in a process of its own. */
#include <dlfcn.h>
#include <fenv.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "mock_sidecar.h"
#include "msebudget.h"

#define CHECK(condition) check(condition, #condition, __LINE__)
#define SAYS(words) CHECK(strstr(msebudget_message(run), words) != NULL)

static msebudget_run *run;
static double counting[MOCK_VALUES];
static msebudget_array state[] = {{"T", counting, 8, {64, 32, 32}, {0}},
                                  {"u", counting, 8, {7}, {0}}};
static const msebudget_array rad = {"rad", counting, 8, {64, 32}, {0}};

static void check(int holds, const char *condition, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s\nmessage: %s\n", line, condition, msebudget_message(run));
  exit(1);
}

/* The gravest status of a whole step. */
static int step(int64_t number) {
  int worst = msebudget_snapshot(run, number, 0, state, 2);
  int status = msebudget_snapshot(run, number, 1, state, 2);
  worst = status > worst ? status : worst;
  status = msebudget_fluxes(run, number, &rad, 1);
  return status > worst ? status : worst;
}

static void open_and_take_a_step(const char *when_slow) {
  mock_start(MOCK_SOUND);
  msebudget_set(run, "when_slow", when_slow);
  CHECK(msebudget_open(run) == MSEBUDGET_OK);
  CHECK(step(0) == MSEBUDGET_OK);
}

static void closes_having_lost(int64_t steps) {
  CHECK(msebudget_close(run) == MSEBUDGET_OK);
  CHECK(msebudget_lost_steps(run) == steps);
}

/* Steps until the sidecar takes one, and gives the number of that step. */
static int64_t step_until_taken(int64_t number) {
  for (; step(number) != MSEBUDGET_OK; number++) usleep(10000);
  return number;
}

void test_delivers_every_step_without_page_faults(void) {
  msebudget_array large = {"zs", counting, 8, {MOCK_VALUES}, {0}};
  CHECK(msebudget_set_array(run, &large) == MSEBUDGET_OK);
  open_and_take_a_step("wait");
  CHECK(step(1) == MSEBUDGET_OK);
  struct rusage before, after;
  getrusage(RUSAGE_SELF, &before);
  for (int n = 2; n < 202; n++) CHECK(step(n) == MSEBUDGET_OK);
  getrusage(RUSAGE_SELF, &after);
  /* One array alone has 128 pages. */
  CHECK(after.ru_minflt - before.ru_minflt < 100);
  closes_having_lost(0);
}

void test_reads_only_what_the_boundary_needs(void) {
  open_and_take_a_step("wait");
  msebudget_array unreadable[] = {state[0], {"u", (void *)8, 8, {1000}, {0}}};
  CHECK(msebudget_snapshot(run, 1, 0, unreadable, 2) == MSEBUDGET_OK);
}

void test_packs_floats_with_gaps(void) {
  float padded[2][3] = {{3, 4, -1}, {1, 2, -1}};
  state[0] = (msebudget_array){"T", padded[1], 4, {2, 2}, {0, -12}};
  open_and_take_a_step("wait");
}

void test_refusals_come_at_once_in_the_first_step_and_later_after_it(void) {
  mock_start(MOCK_SOUND);
  CHECK(msebudget_open(run) == MSEBUDGET_OK);
  counting[5] = 0;
  CHECK(msebudget_snapshot(run, 0, 0, state, 1) == MSEBUDGET_BAD_INPUT);
  SAYS("T");
  counting[5] = 6;
  CHECK(step(1) == MSEBUDGET_OK);
  mock_signal(SIGSTOP);
  state[0].extent[2]++;
  CHECK(step(2) == MSEBUDGET_OK);
  mock_signal(SIGCONT);
  CHECK(msebudget_close(run) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_lost_steps(run) == 2);
}

void test_a_refused_run_stays_refused_and_loses_its_steps(void) {
  mock_start(MOCK_REFUSES_RUN);
  CHECK(msebudget_open(run) == MSEBUDGET_BAD_INPUT);
  CHECK(step(0) == MSEBUDGET_BAD_INPUT);
  SAYS("no such run");
  CHECK(step(1) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_close(run) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_lost_steps(run) == 2);
}

void test_a_refusal_after_open_loses_each_step_once(void) {
  msebudget_set(run, "timeout_ms", "1000");
  CHECK(msebudget_open(run) == MSEBUDGET_TIMED_OUT);
  mock_start(MOCK_REFUSES_RUN);
  for (int n = 0; n < 3; n++) CHECK(step(n) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_lost_steps(run) == 3);
}

/* A call that waited would give MSEBUDGET_TIMED_OUT. */
static void step_on_after_a_goodbye(void) {
  mock_start(MOCK_LEAVES_IN_STEP_1);
  msebudget_set(run, "timeout_ms", "3000");
  CHECK(msebudget_open(run) == MSEBUDGET_OK);
  for (int n = 0; n < 3; n++) CHECK(step(n) <= MSEBUDGET_AWAY);
  CHECK(step(3) == MSEBUDGET_AWAY);
  SAYS("has been stopped");
}

void test_no_call_waits_after_a_goodbye(void) {
  step_on_after_a_goodbye();
  CHECK(msebudget_close(run) == MSEBUDGET_AWAY);
  CHECK(msebudget_lost_steps(run) == 3);
}

void test_waits_again_once_a_sidecar_has_followed_a_goodbye(void) {
  step_on_after_a_goodbye();
  mock_signal(SIGKILL);
  mock_start(MOCK_SOUND);
  CHECK(step(4) == MSEBUDGET_OK);
  mock_signal(SIGKILL);
  CHECK(step(5) == MSEBUDGET_TIMED_OUT || step(6) == MSEBUDGET_TIMED_OUT);
}

void test_names_the_call_that_a_step_lacked(void) {
  open_and_take_a_step("wait");
  CHECK(msebudget_snapshot(run, 1, 0, state, 2) == MSEBUDGET_OK);
  CHECK(msebudget_snapshot(run, 1, 2, state, 2) == MSEBUDGET_BAD_INPUT);
  SAYS("boundaries from 0 to 1");
  CHECK(msebudget_snapshot(run, 1, 0, state, 2) == MSEBUDGET_BAD_INPUT);
  SAYS("has had this call already");
  CHECK(msebudget_snapshot(run, 2, 0, state, 2) == MSEBUDGET_BAD_INPUT);
  SAYS("step 1 is lost: it had no snapshot at boundary 1");
  CHECK(msebudget_snapshot(run, 2, 1, state, 2) == MSEBUDGET_OK);
  CHECK(msebudget_close(run) == MSEBUDGET_BAD_INPUT);
  SAYS("step 2 is lost: it had no call of fluxes");
  CHECK(msebudget_lost_steps(run) == 2);
}

void test_waits_for_an_absent_sidecar_until_the_time_out(void) {
  msebudget_set(run, "timeout_ms", "1000");
  CHECK(msebudget_open(run) == MSEBUDGET_TIMED_OUT);
  CHECK(step(0) == MSEBUDGET_TIMED_OUT);
  SAYS("no sidecar");
  mock_start(MOCK_SOUND);
  CHECK(step(1) == MSEBUDGET_OK);
  closes_having_lost(1);
}

void test_goes_on_without_a_sidecar_and_joins_one_later(void) {
  msebudget_set(run, "when_slow", "go_on");
  CHECK(msebudget_open(run) == MSEBUDGET_AWAY);
  CHECK(step(0) == MSEBUDGET_AWAY);
  mock_start(MOCK_SOUND);
  closes_having_lost(step_until_taken(1));
}

void test_goes_on_past_a_slow_sidecar_once_the_ring_is_full(void) {
  open_and_take_a_step("go_on");
  mock_signal(SIGSTOP);
  for (int n = 1; n < 10; n++) CHECK(step(n) == (n <= 2 ? MSEBUDGET_OK : MSEBUDGET_AWAY));
  SAYS("ahead of the sidecar");
  mock_signal(SIGCONT);
  closes_having_lost(step_until_taken(10) - 3);
}

void test_survives_a_kill_in_mid_step_and_loses_nothing(void) {
  signal(SIGPIPE, SIG_DFL);
  feclearexcept(FE_ALL_EXCEPT);
  open_and_take_a_step("wait");
  mock_signal(SIGSTOP);
  CHECK(step(1) == MSEBUDGET_OK);
  CHECK(msebudget_snapshot(run, 2, 0, state, 2) == MSEBUDGET_OK);
  mock_signal(SIGKILL);
  CHECK(msebudget_snapshot(run, 2, 1, state, 2) == MSEBUDGET_OK);
  CHECK(msebudget_fluxes(run, 2, &rad, 1) == MSEBUDGET_OK);
  mock_start(MOCK_SOUND);
  CHECK(step(3) == MSEBUDGET_OK);
  closes_having_lost(0);
  CHECK(fetestexcept(FE_ALL_EXCEPT) == 0);
  CHECK(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
}

void test_loses_the_steps_of_a_sidecar_that_no_other_follows(void) {
  open_and_take_a_step("go_on");
  mock_signal(SIGSTOP);
  CHECK(step(1) == MSEBUDGET_OK);
  mock_signal(SIGKILL);
  CHECK(step(2) == MSEBUDGET_AWAY);
  CHECK(msebudget_close(run) == MSEBUDGET_AWAY);
  CHECK(msebudget_lost_steps(run) == 2);
}

void test_gives_up_a_step_that_two_sidecars_died_of(void) {
  mock_start(MOCK_DIES_IN_STEP_1);
  CHECK(msebudget_open(run) == MSEBUDGET_OK);
  int worst = MSEBUDGET_OK;
  for (int n = 0; n < 6; n++) worst |= step(n);
  CHECK(worst == MSEBUDGET_AWAY);
  CHECK(msebudget_close(run) == MSEBUDGET_OK);
  CHECK(msebudget_lost_steps(run) >= 1 && msebudget_lost_steps(run) <= 2);
}

void test_memory_that_cannot_be_had_is_a_status(void) {
  mock_start(MOCK_SOUND);
  struct rlimit small = {1 << 20, 1 << 20};
  CHECK(setrlimit(RLIMIT_FSIZE, &small) == 0);
  CHECK(msebudget_open(run) == MSEBUDGET_FAILED);
  CHECK(step(0) == MSEBUDGET_FAILED);
  SAYS("cannot reserve 8388608 bytes");
}

void test_a_garbled_plan_is_a_status(void) {
  mock_start(MOCK_GARBLES);
  CHECK(msebudget_open(run) == MSEBUDGET_FAILED);
  SAYS("not a msebudget sidecar");
}

void test_refuses_the_socket_of_another_user(void) {
  if (geteuid() != 0) exit(77);
  mock_start(MOCK_OTHER_USER);
  CHECK(msebudget_open(run) == MSEBUDGET_FAILED);
  SAYS("another user");
}

void test_names_a_socket_path_that_is_too_long(void) {
  char path[200];
  snprintf(path, sizeof path, "%s/%0100d", mock_folder(), 0);
  msebudget_set(run, "socket", path);
  CHECK(msebudget_open(run) == MSEBUDGET_BAD_INPUT);
  SAYS("the system allows 106");
}

void test_open_repeats_the_error_of_an_option(void) {
  CHECK(msebudget_set(run, "timeout_ms", "1.5") == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_open(run) == MSEBUDGET_BAD_INPUT);
  SAYS("'timeout_ms' must be a whole number");
  CHECK(step(0) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_lost_steps(run) == 1);
}

void test_misuse_is_a_status(void) {
  CHECK(msebudget_open(NULL) == MSEBUDGET_FAILED);
  CHECK(step(0) == MSEBUDGET_BAD_INPUT);
  SAYS("not open yet");
  open_and_take_a_step("wait");
  CHECK(step(-1) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_snapshot(run, 1, -1, state, 2) == MSEBUDGET_BAD_INPUT);
  CHECK(msebudget_snapshot(run, 1, 0, NULL, 2) == MSEBUDGET_BAD_INPUT);
  msebudget_array huge = {"T\n", counting, 8, {1 << 30, 1 << 30, 1 << 30}, {0}};
  CHECK(msebudget_snapshot(run, 1, 0, &huge, 1) == MSEBUDGET_BAD_INPUT);
  SAYS("'T?' is too large");
  closes_having_lost(0);
  CHECK(step(1) == MSEBUDGET_BAD_INPUT);
  SAYS("is closed");
}

static int in_block(msebudget_call call, int block, const msebudget_array *array) {
  call.block = block;
  return msebudget_hand_over(run, &call, array, 1);
}

/* Boundary 0 and the fluxes of one block. */
static void open_ended_step(int64_t number, int block) {
  CHECK(in_block((msebudget_call){.step = number, .more = 1}, block, &state[1]) == MSEBUDGET_OK);
  CHECK(in_block((msebudget_call){.step = number}, block, &state[0]) == MSEBUDGET_OK);
  msebudget_call fluxes = {.step = number, .kind = MSEBUDGET_FLUXES};
  CHECK(in_block(fluxes, block, &rad) == MSEBUDGET_OK);
}

static void take_open_ended_steps(int count) {
  state[0].extent[2] /= 2;
  msebudget_set(run, "buffered_steps", "1");
  mock_start(MOCK_CHAINS_BLOCKS);
  CHECK(msebudget_open(run) == MSEBUDGET_OK);
  for (int n = 0; n < 2 * count; n++) open_ended_step(n / 2, 1 - n % 2);
}

void test_the_next_step_ends_a_step_block_by_block(void) {
  take_open_ended_steps(5);
  for (int block = 0; block < 2; block++)
    CHECK(in_block((msebudget_call){.step = 5}, block, state) == MSEBUDGET_OK);
  closes_having_lost(0);
}

void test_names_the_block_that_a_step_lacked(void) {
  take_open_ended_steps(2);
  msebudget_call end = {.step = 1, .scheme = "dynamics"};
  CHECK(in_block(end, 2, state) == MSEBUDGET_BAD_INPUT);
  SAYS("blocks from 0 to 1");
  CHECK(in_block(end, 0, state) == MSEBUDGET_OK);
  CHECK(in_block(end, 0, state) == MSEBUDGET_BAD_INPUT);
  SAYS("already for this block");
  end.kind = MSEBUDGET_TENDENCIES;
  CHECK(in_block(end, 1, state) == MSEBUDGET_BAD_INPUT);
  SAYS("a snapshot for one block and tendencies for another");
  end.scheme = "core";
  CHECK(in_block(end, 1, state) == MSEBUDGET_BAD_INPUT);
  SAYS("no scheme 'core'; the option schemes lists dynamics");
  CHECK(msebudget_close(run) == MSEBUDGET_BAD_INPUT);
  SAYS("step 1 is lost: it had no snapshot at boundary 1 for block 1");
  CHECK(msebudget_lost_steps(run) == 1);
}

void test_a_step_that_waits_for_its_end_outlives_the_sidecar(void) {
  take_open_ended_steps(1);
  open_ended_step(1, 0);
  mock_signal(SIGKILL);
  CHECK(in_block((msebudget_call){.step = 1}, 1, state) == MSEBUDGET_OK);
  msebudget_call fluxes = {.step = 1, .kind = MSEBUDGET_FLUXES};
  CHECK(in_block(fluxes, 1, &rad) == MSEBUDGET_OK);
  mock_start(MOCK_CHAINS_BLOCKS);
  for (int n = 4; n < 8; n++) open_ended_step(n / 2, n % 2);
  CHECK(msebudget_lost_steps(run) == 0);
  CHECK(in_block((msebudget_call){.step = 7}, 0, state) == MSEBUDGET_BAD_INPUT);
  SAYS("step 3 is lost: it had no snapshot at boundary 1");
}

int main(int count, char **arguments) {
  void (*test)(void) = NULL;
  if (count == 2) *(void **)&test = dlsym(RTLD_DEFAULT, arguments[1]);
  CHECK(test != NULL);
  for (int n = 0; n < MOCK_VALUES; n++) counting[n] = n + 1;
  const char *folder = mock_folder();
  run = msebudget_create();
  msebudget_set(run, "memory_dir", folder);
  test();
  msebudget_free(run);
  return 0;
}
