#include "link/journal.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* An entry is the owner, padded with zeros, and then these fields. It is written in one piece. */
enum {
  OWNER_SIZE = sizeof((Journal){0}).owner,
  FLAGS_AT = OWNER_SIZE,
  LONGEST_AT = FLAGS_AT + 1,
  BUSY_AT = LONGEST_AT + 4,
  ENTRY_SIZE = BUSY_AT + 8
};
enum { UNFINISHED = 1, STORAGE = 2 };

static const char *const folders[] = {"/run/lock", "/tmp"};

/* As in /run/lock/vfdlua-dev-ttyUSB0. */
static void set_path(Journal *journal, const char *folder, const char *device) {
  snprintf(journal->path, sizeof journal->path, "%s/vfdlua%.250s", folder, device);
  for (char *c = journal->path + strlen(folder) + 1; *c; c++)
    if (*c == '/') *c = '-';
}

/* Anyone may write these folders, so a link or a pipe under the name is left alone. */
static int open_existing(const char *path) {
  int fd = open(path, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  if (fd < 0) return -1;
  struct stat info;
  if (fstat(fd, &info) == 0 && S_ISREG(info.st_mode) && info.st_nlink == 1 &&
      info.st_size <= ENTRY_SIZE)
    return fd;
  close(fd);
  return -1;
}

static int create(const char *path, const struct stat *device) {
  int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (fd >= 0 && fchown(fd, (uid_t)-1, device->st_gid) == 0)
    fchmod(fd, 0600 | (device->st_mode & 0066));
  return fd;
}

static int find_or_create(Journal *journal, const char *device, const struct stat *info) {
  int fd = -1;
  for (int i = 0; i < COUNT(folders) && fd < 0; i++) {
    set_path(journal, folders[i], device);
    fd = open_existing(journal->path);
  }
  for (int i = 0; i < COUNT(folders) && fd < 0; i++) {
    set_path(journal, folders[i], device);
    fd = create(journal->path, info);
  }
  return fd;
}

static Leftover read_entry(const Journal *journal) {
  uint8_t entry[ENTRY_SIZE];
  if (pread(journal->fd, entry, sizeof entry, 0) != ENTRY_SIZE) return (Leftover){0};
  if (memcmp(entry, journal->owner, OWNER_SIZE) != 0) return (Leftover){0};
  uint32_t longest;
  Micros busy_until;
  memcpy(&longest, entry + LONGEST_AT, sizeof longest);
  memcpy(&busy_until, entry + BUSY_AT, sizeof busy_until);
  return (Leftover){.unfinished = entry[FLAGS_AT] & UNFINISHED,
                    .storage = entry[FLAGS_AT] & STORAGE,
                    .longest = MIN(longest, MAX_COMMAND_BYTES),
                    .busy_until = busy_until};
}

Leftover journal_open(Journal *journal, const Link *link) {
  *journal = (Journal){0};
  char device[PATH_MAX];
  struct stat info;
  if (!link_is_real(link) || !realpath(link->name, device) || stat(device, &info) != 0)
    return (Leftover){0};
  /* A real device's module may stay powered while its node comes and goes. */
  long long born = link->fleeting ? info.st_ctim.tv_sec * 1000000000LL + info.st_ctim.tv_nsec : 0;
  snprintf(journal->owner, OWNER_SIZE, "%s %lld", link->setup.module->model->name, born);
  journal->fd = find_or_create(journal, device, &info);
  journal->is_open = journal->fd >= 0;
  return journal->is_open ? read_entry(journal) : (Leftover){0};
}

void journal_write(Journal *journal, Leftover leftover) {
  if (!journal->is_open) return;
  uint8_t entry[ENTRY_SIZE];
  uint32_t longest = (uint32_t)leftover.longest;
  memcpy(entry, journal->owner, OWNER_SIZE);
  entry[FLAGS_AT] = (leftover.unfinished ? UNFINISHED : 0) | (leftover.storage ? STORAGE : 0);
  memcpy(entry + LONGEST_AT, &longest, sizeof longest);
  memcpy(entry + BUSY_AT, &leftover.busy_until, sizeof leftover.busy_until);
  (void)!pwrite(journal->fd, entry, sizeof entry, 0);
}

/* Only its owner can remove the file, so it is emptied first. */
void journal_close(Journal *journal, bool keep) {
  if (!journal->is_open) return;
  if (!keep && ftruncate(journal->fd, 0) == 0) unlink(journal->path);
  close(journal->fd);
  journal->is_open = false;
}
