#include "core/file.h"

#include "core/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static bool too_large(const char *path, size_t limit, Error *err) {
  return FAIL(err, ERR_LIMIT, "%s is too large: the limit is %zu bytes", path, limit);
}

/* A regular file is refused by its size. A pipe has none, so its bytes are counted. */
static bool read_all(int fd, const char *path, size_t limit, Buf *out, Error *err) {
  struct stat info;
  bool is_regular = fstat(fd, &info) == 0 && S_ISREG(info.st_mode);
  if (is_regular && (size_t)info.st_size > limit) return too_large(path, limit, err);
  size_t total = 0;
  while (total <= limit) {
    uint8_t chunk[16384];
    ssize_t size = read(fd, chunk, sizeof chunk);
    if (size < 0) return FAIL_ERRNO(err, "read", path);
    if (size == 0) return buf_ok(out, err);
    buf_add(out, chunk, (size_t)size);
    total += (size_t)size;
  }
  return too_large(path, limit, err);
}

bool file_read(const char *path, size_t limit, Buf *out, Error *err) {
  if (strcmp(path, "-") == 0) return read_all(STDIN_FILENO, "standard input", limit, out, err);
  int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (fd < 0) return FAIL_ERRNO(err, "open", path);
  bool ok = read_all(fd, path, limit, out, err);
  close(fd);
  return ok;
}

bool fd_write(int fd, const void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = write(fd, (const uint8_t *)bytes + done, size - done);
    if (count < 0 && errno != EINTR) return false;
    done += (size_t)MAX(count, 0);
  }
  return true;
}

static bool write_and_close(int fd, const void *bytes, size_t size) {
  if (fd < 0) return false;
  bool ok = fd_write(fd, bytes, size);
  return close(fd) == 0 && ok;
}

static bool write_stdout(const void *bytes, size_t size, Error *err) {
  if (fflush(stdout) == 0 && fd_write(STDOUT_FILENO, bytes, size)) return true;
  return FAIL_ERRNO(err, "write", "standard output");
}

static bool write_in_place(const char *path, const void *bytes, size_t size, Error *err) {
  int fd = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
  if (!write_and_close(fd, bytes, size)) return FAIL_ERRNO(err, "write", path);
  return true;
}

/* The draft lies beside the file that `path` leads to, so a symbolic link stays one. */
static bool write_by_renaming(const char *path, const void *bytes, size_t size, Error *err) {
  struct stat old;
  bool replaces = stat(path, &old) == 0;
  mode_t mode = replaces ? old.st_mode & 0777 : 0666;
  char resolved[PATH_MAX];
  const char *target = realpath(path, resolved) ? resolved : path;
  char draft[PATH_MAX + 48];
  Micros now = clock_now(&(Clock){0});
  snprintf(draft, sizeof draft, "%s.%d-%llx.tmp", target, (int)getpid(), (long long)now);
  int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (fd >= 0 && replaces) fchmod(fd, mode); /* which the umask may have narrowed */
  if (write_and_close(fd, bytes, size) && rename(draft, target) == 0) return true;
  error_from_errno(err, "write", path);
  if (fd >= 0) unlink(draft);
  return false;
}

bool file_write(const char *path, const void *bytes, size_t size, Error *err) {
  if (strcmp(path, "-") == 0) return write_stdout(bytes, size, err);
  if (file_is_special(path)) return write_in_place(path, bytes, size, err);
  return write_by_renaming(path, bytes, size, err);
}

bool file_is_special(const char *path) {
  struct stat info;
  return stat(path, &info) == 0 && !S_ISREG(info.st_mode);
}

bool path_ends(const char *path, const char *extension) {
  size_t size = strlen(path);
  size_t tail = strlen(extension);
  return size >= tail && strcasecmp(path + size - tail, extension) == 0;
}
