#include "link.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

enum { RETRY_MS = 50 };

static int same_user(int fd) {
  struct ucred peer;
  socklen_t size = sizeof peer;
  return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.uid == geteuid();
}

int mseb_link_connect(mseb_link *link, const char *path, mseb_outcome *outcome) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  /* Java, at the other end, takes one byte less than the system. */
  size_t longest = sizeof address.sun_path - 2;
  if (strlen(path) > longest) {
    mseb_report(outcome, MSEBUDGET_BAD_INPUT,
                "the socket's path has %zu bytes, and the system allows %zu; choose a shorter one,"
                " such as one under /tmp, in place of '%s'",
                strlen(path), longest, path);
    return MSEBUDGET_BAD_INPUT;
  }
  strcpy(address.sun_path, path);
  link->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  int status = MSEBUDGET_FAILED;
  if (link->fd >= 0 && connect(link->fd, (struct sockaddr *)&address, sizeof address) == 0) {
    if (same_user(link->fd)) return MSEBUDGET_OK;
    mseb_report(outcome, status, "the socket '%s' is served by another user", path);
  } else if (errno == ENOENT || errno == ECONNREFUSED || errno == EAGAIN || errno == EINTR) {
    status = MSEBUDGET_AWAY;
  } else {
    mseb_report(outcome, status, "cannot connect to '%s': %s", path, strerror(errno));
  }
  mseb_link_close(link);
  return status;
}

void mseb_link_flush(mseb_link *link) {
  mseb_bytes *outbox = &link->outbox;
  while (!outbox->failed && link->sent < outbox->size) {
    ssize_t count =
        send(link->fd, outbox->data + link->sent, outbox->size - link->sent, MSG_NOSIGNAL);
    /* A broken socket shows in mseb_link_receive, after any last words of the sidecar. */
    if (count < 0) return;
    link->sent += (size_t)count;
  }
  link->sent = outbox->size = 0;
}

int mseb_link_receive(mseb_link *link, uint32_t *kind, mseb_reader *body) {
  link->received -= link->taken;
  memmove(link->inbox, link->inbox + link->taken, link->received);
  link->taken = 0;
  for (;;) {
    *body = (mseb_reader){link->inbox, link->received, 0};
    size_t length = mseb_get32(body);
    *kind = mseb_get32(body);
    if (length > MSEB_LONGEST_FRAME) return -1;
    if (!body->failed && length <= body->left) {
      body->left = length;
      link->taken = MSEB_HEADER_BYTES + length;
      return 1;
    }
    ssize_t count =
        recv(link->fd, link->inbox + link->received, sizeof link->inbox - link->received, 0);
    if (count <= 0) return count < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : -1;
    link->received += (size_t)count;
  }
}

void mseb_link_wait(const mseb_link *link, int64_t most_ms) {
  struct pollfd watched = {link->fd, link->outbox.size ? POLLIN | POLLOUT : POLLIN, 0};
  poll(&watched, 1, link->fd < 0 && most_ms > RETRY_MS ? RETRY_MS : (int)most_ms);
}

void mseb_link_close(mseb_link *link) {
  if (link->fd >= 0) close(link->fd);
  link->fd = -1;
  link->sent = link->received = link->taken = 0;
  mseb_bytes_free(&link->outbox);
}

int64_t mseb_now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
