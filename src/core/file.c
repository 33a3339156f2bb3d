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

static bool read_all(int fd, const char *path, size_t limit, Buf *out, Error *err) {
  struct stat info;
  bool fits = fstat(fd, &info) != 0 || !S_ISREG(info.st_mode) || (size_t)info.st_size <= limit;
  for (size_t total = 0; fits; fits = total <= limit) {
    uint8_t chunk[16384];
    ssize_t size = read(fd, chunk, sizeof chunk);
    if (size < 0) return FAIL_ERRNO(err, "read", path);
    if (size == 0) return buf_ok(out, err);
    buf_add(out, chunk, (size_t)size);
    total += (size_t)size;
  }
  return FAIL(err, ERR_LIMIT, "%s is too large: the limit is %zu bytes", path, limit);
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

bool file_write(const char *path, const void *bytes, size_t size, Error *err) {
  if (strcmp(path, "-") == 0)
    return (fflush(stdout) == 0 && fd_write(STDOUT_FILENO, bytes, size)) ||
           FAIL_ERRNO(err, "write", "standard output");
  if (file_is_special(path))
    return write_and_close(open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY), bytes, size) ||
           FAIL_ERRNO(err, "write", path);

  struct stat old;
  bool exists = stat(path, &old) == 0;
  char resolved[PATH_MAX], draft[PATH_MAX + 48];
  const char *target = realpath(path, resolved) ? resolved : path;
  snprintf(draft, sizeof draft, "%s.%d-%llx.tmp", target, (int)getpid(),
           (long long)clock_now(&(Clock){0}));
  int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, exists ? old.st_mode & 0777 : 0666);
  if (write_and_close(fd, bytes, size) && rename(draft, target) == 0) return true;
  error_from_errno(err, "write", path);
  if (fd >= 0) unlink(draft);
  return false;
}

bool file_is_special(const char *path) {
  struct stat info;
  return stat(path, &info) == 0 && !S_ISREG(info.st_mode);
}

bool path_ends(const char *path, const char *extension) {
  size_t size = strlen(path), tail = strlen(extension);
  return size >= tail && strcasecmp(path + size - tail, extension) == 0;
}
