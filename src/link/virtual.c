/* The two links with no module at the other end: the emulator, and a file. */
#include "link/link.h"

#include "core/file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static bool emu_open(Link *link, const char *where, Error *err) {
  (void)where, (void)err;
  link->handshake = link->proven = true;
  return true;
}

/* The mirror is the emulator, and has had the bytes already. */
static bool emu_write(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err) {
  (void)link, (void)bytes, (void)size, (void)patience, (void)err;
  return true;
}

static bool emu_read(Link *link, Buf *out, Micros patience, Error *err) {
  Buf *replies = &link->setup.mirror->replies;
  (void)patience;
  buf_add(out, replies->data, replies->size);
  buf_clear(replies);
  return buf_ok(out, err);
}

const LinkType emu_link = {"emu", 0, sizeof(Link), emu_open, emu_write, .read = emu_read};

static bool file_open(Link *link, const char *where, Error *err) {
  link->handshake = link->proven = true; /* it loses nothing */
  link->fd = strcmp(where, "-") == 0
                 ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                 : open(where, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOCTTY, 0666);
  return link->fd >= 0 || FAIL_ERRNO(err, "open", where);
}

static bool file_put(Link *link, const uint8_t *bytes, size_t size, Micros patience, Error *err) {
  (void)patience;
  return fd_write(link->fd, bytes, size) || FAIL_ERRNO(err, "write", link->name);
}

const LinkType file_link = {"file", 0, sizeof(Link), file_open, .write = file_put};
