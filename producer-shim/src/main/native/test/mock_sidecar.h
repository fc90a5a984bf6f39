/* A stand-in for the sidecar, in a child process, with a private folder for its socket.
 *
 * Its runs have boundaries 0 and 1, and the arrays T, qv, ps, u (boundary 1 only) and the flux rad,
 * of up to MOCK_VALUES values. It refuses any array, or option, that does not hold 1, 2, 3, ...
 * With MOCK_CHAINS_BLOCKS it plans two blocks, and boundary 0 may end the step before. */
#ifndef MOCK_SIDECAR_H
#define MOCK_SIDECAR_H

enum { MOCK_VALUES = 1 << 16 };
enum {
  MOCK_SOUND,
  MOCK_REFUSES_RUN,
  MOCK_GARBLES,
  MOCK_OTHER_USER,
  MOCK_DIES_IN_STEP_1,
  MOCK_LEAVES_IN_STEP_1,
  MOCK_CHAINS_BLOCKS
};

/* Makes the folder, and points MSEBUDGET_SOCKET into it. */
const char *mock_folder(void);
void mock_start(int behaviour);
/* Sends SIGSTOP, SIGCONT or SIGKILL, and waits for its effect. */
void mock_signal(int number);

#endif
