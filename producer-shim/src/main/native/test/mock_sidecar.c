#include "mock_sidecar.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "wire.h"

enum { ARRAYS = 5, CALLS = 3, PLACE = 8 * MOCK_VALUES, PLACES_IN_SLOT = 8, NOBODY = 65534 };
static const char *const names[ARRAYS] = {"T", "qv", "ps", "u", "rad"};
static const unsigned needed_by[ARRAYS] = {3, 3, 3, 2, 4};

static char folder[] = "/tmp/msebudget-test-XXXXXX";
static struct sockaddr_un address = {.sun_family = AF_UNIX};
static pid_t child;

static void clean_up(void) {
  if (child) mock_signal(SIGKILL);
  unlink(address.sun_path);
  if (rmdir(folder) != 0) {
    perror("files were left behind");
    _exit(1);
  }
}

const char *mock_folder(void) {
  if (!address.sun_path[0]) {
    if (!mkdtemp(folder)) abort();
    snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", folder);
    setenv("MSEBUDGET_SOCKET", address.sun_path, 1);
    atexit(clean_up);
  }
  return folder;
}

static void send_frame(int fd, mseb_bytes *frame) {
  mseb_end_frame(frame, 0);
  send(fd, frame->data, frame->size, MSG_NOSIGNAL);
  mseb_bytes_free(frame);
}

static void reply(int fd, uint32_t slot, const char *refused) {
  mseb_bytes frame = {0};
  mseb_begin_frame(&frame, MSEB_REPLY);
  mseb_put32(&frame, *refused ? MSEBUDGET_BAD_INPUT : MSEBUDGET_OK);
  mseb_put32(&frame, slot);
  mseb_put_text(&frame, refused);
  send_frame(fd, &frame);
}

static void say_goodbye(int fd) {
  unlink(address.sun_path);
  mseb_bytes frame = {0};
  mseb_begin_frame(&frame, MSEB_GOODBYE);
  send_frame(fd, &frame);
  _exit(0);
}

static void plan(int fd, int behaviour) {
  mseb_bytes frame = {0};
  mseb_begin_frame(&frame, MSEB_PLAN);
  mseb_put32(&frame, CALLS);
  mseb_put32(&frame, behaviour == MOCK_GARBLES ? 1000 : ARRAYS);
  for (int n = 0; n < ARRAYS; n++) {
    mseb_put_text(&frame, names[n]);
    mseb_put64(&frame, needed_by[n]);
    mseb_put32(&frame, PLACE);
  }
  mseb_put_text(&frame, "dynamics");
  mseb_put32(&frame, behaviour == MOCK_CHAINS_BLOCKS);
  uint32_t blocks = behaviour == MOCK_CHAINS_BLOCKS ? 2 : 1;
  mseb_put32(&frame, blocks);
  for (uint32_t n = 0; n < blocks; n++) mseb_put32(&frame, MOCK_VALUES / blocks);
  for (int n = 0; n < ARRAYS; n++) mseb_put32(&frame, 8);
  send_frame(fd, &frame);
}

/* Reads three extents, and gives the bytes of that many values if they count up from 1, else 0. */
static size_t counted(mseb_reader *extents, size_t size, const unsigned char *values) {
  size_t count = 1;
  for (int d = 0; d < 3; d++) count *= mseb_get32(extents);
  if (!values) values = extents->data;
  for (size_t n = 0; n < count; n++) {
    float narrow = (float)(n + 1);
    double wide = narrow;
    const void *expected = size == 4 ? (void *)&narrow : (void *)&wide;
    if (n == MOCK_VALUES || memcmp(values + n * size, expected, size) != 0) return 0;
  }
  return count * size;
}

/* This and the next leave the name of the first wrong array in `name`, or else "". */
static void check_options(mseb_reader *body, char *name) {
  mseb_get32(body);
  while (body->left) {
    mseb_get_text(body, name, MSEB_NAME_BYTES);
    size_t size = mseb_get32(body);
    size_t bytes = size ? counted(body, size, NULL) : mseb_get32(body);
    if (!bytes) return;
    body->data += bytes;
    body->left -= bytes;
  }
  *name = '\0';
}

static void check_arrays(mseb_reader *body, const unsigned char *slot, uint32_t call, char *name) {
  while (body->left) {
    uint32_t block = mseb_get32(body);
    mseb_get_text(body, name, MSEB_NAME_BYTES);
    const unsigned char *place = slot + block * PLACE / 2, *found = NULL;
    for (uint32_t c = 0; c <= call; c++) {
      for (int n = 0; n < ARRAYS; n++) {
        if (!(needed_by[n] >> c & 1)) continue;
        if (c == call && strcmp(name, names[n]) == 0) found = place;
        place += PLACE;
      }
    }
    if (!found || !counted(body, mseb_get32(body), found)) return;
  }
  *name = '\0';
}

static void serve(int fd, int behaviour) {
  static unsigned char frame[2 * PLACE];
  const unsigned char *memory = NULL;
  uint32_t header[2];
  while (recv(fd, header, sizeof header, MSG_WAITALL) == sizeof header &&
         recv(fd, frame, header[0], MSG_WAITALL) == header[0]) {
    mseb_reader body = {frame, header[0], 0};
    char text[256] = "";
    uint32_t slot = UINT32_MAX;
    if (header[1] == MSEB_OPEN) {
      check_options(&body, text);
      if (behaviour == MOCK_REFUSES_RUN) strcpy(text, "no such run");
      if (!*text) {
        plan(fd, behaviour);
        continue;
      }
    } else if (header[1] == MSEB_MEMORY) {
      size_t size = (size_t)mseb_get32(&body) * PLACES_IN_SLOT * PLACE;
      mseb_get_text(&body, text, sizeof text);
      struct stat file;
      if (stat(text, &file) == 0 && (file.st_mode & 077) == 0 &&
          (size_t)file.st_blocks * 512 >= size) {
        memory = mmap(NULL, size, PROT_READ, MAP_SHARED, open(text, O_RDONLY), 0);
        *text = '\0';
      }
    } else if (header[1] == MSEB_CALL) {
      uint64_t step = mseb_get64(&body);
      if (step == 1 && behaviour == MOCK_DIES_IN_STEP_1) break;
      if (step == 1 && behaviour == MOCK_LEAVES_IN_STEP_1) say_goodbye(fd);
      uint32_t call = mseb_get32(&body);
      slot = mseb_get32(&body);
      mseb_get32(&body);
      check_arrays(&body, memory + slot * PLACES_IN_SLOT * PLACE, call, text);
    }
    reply(fd, slot, text);
  }
  close(fd);
}

void mock_start(int behaviour) {
  mock_folder();
  unlink(address.sun_path);
  int ready[2];
  if (pipe(ready) != 0 || (child = fork()) < 0) abort();
  if (child == 0) {
    int server = socket(AF_UNIX, SOCK_STREAM, 0);
    if (bind(server, (struct sockaddr *)&address, sizeof address) != 0) _exit(1);
    if (behaviour == MOCK_OTHER_USER && setuid(NOBODY) != 0) _exit(1);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (listen(server, 4) != 0 || write(ready[1], "", 1) != 1) _exit(1);
    for (;;) serve(accept(server, NULL, NULL), behaviour);
  }
  char byte;
  close(ready[1]);
  if (read(ready[0], &byte, 1) != 1) abort();
  close(ready[0]);
}

void mock_signal(int number) {
  if (child <= 0) abort();
  kill(child, number);
  waitpid(child, NULL, WUNTRACED | WCONTINUED);
  if (number == SIGKILL) child = 0;
}
