#include "link/journal.h"

#include "link/serial.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* It never leaves the computer, and is written in one piece. */
typedef struct {
  int64_t born, busy_until;
  JournalOwner owner;
  uint32_t longest;
  uint32_t flags;
} Entry;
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
      info.st_size <= (off_t)sizeof(Entry))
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

/* With `creates`, a file is made if there is none. */
static bool open_file(Journal *journal, const char *path, bool creates) {
  char device[PATH_MAX];
  struct stat info;
  if (!realpath(path, device) || stat(device, &info) != 0) return false;
  /* A real device's module may stay powered while its node comes and goes. */
  if (is_pseudo_terminal(&info))
    journal->born = info.st_ctim.tv_sec * (int64_t)1000000000 + info.st_ctim.tv_nsec;
  journal->fd = -1;
  for (int i = 0; i < COUNT(folders) && journal->fd < 0; i++) {
    set_path(journal, folders[i], device);
    journal->fd = open_existing(journal->path);
  }
  for (int i = 0; i < COUNT(folders) && journal->fd < 0 && creates; i++) {
    set_path(journal, folders[i], device);
    journal->fd = create(journal->path, &info);
  }
  journal->is_open = journal->fd >= 0;
  return journal->is_open;
}

static Leftover read_entry(const Journal *journal, JournalOwner *owner) {
  Entry entry;
  if (pread(journal->fd, &entry, sizeof entry, 0) != sizeof entry || entry.born != journal->born)
    return (Leftover){0};
  *owner = entry.owner;
  owner->model[sizeof owner->model - 1] = 0;
  return (Leftover){.unfinished = entry.flags & UNFINISHED,
                    .storage = entry.flags & STORAGE,
                    .longest = MIN(entry.longest, MAX_COMMAND_BYTES),
                    .busy_until = entry.busy_until};
}

bool journal_peek(const char *device, JournalOwner *owner, Leftover *leftover) {
  Journal journal = {0};
  if (!open_file(&journal, device, false)) return false;
  *leftover = read_entry(&journal, owner);
  journal_close(&journal, true);
  return leftover->unfinished;
}

Leftover journal_open(Journal *journal, const Link *link) {
  const LinkSetup *setup = &link->setup;
  *journal = (Journal){.owner = {.baud = setup->baud, .parity = (int32_t)setup->parity}};
  snprintf(journal->owner.model, sizeof journal->owner.model, "%s", setup->module->model->name);
  if (!link_is_real(link) || !open_file(journal, link->name, true)) return (Leftover){0};
  JournalOwner last = journal->owner;
  Leftover leftover = read_entry(journal, &last);
  if (memcmp(&last, &journal->owner, sizeof last) == 0) return leftover;
  if (leftover.unfinished) journal_close(journal, true);
  return (Leftover){0};
}

void journal_write(Journal *journal, Leftover leftover) {
  if (!journal->is_open) return;
  Entry entry = {
      .born = journal->born,
      .busy_until = leftover.busy_until,
      .owner = journal->owner,
      .longest = (uint32_t)leftover.longest,
      .flags = (leftover.unfinished ? UNFINISHED : 0) | (leftover.storage ? STORAGE : 0),
  };
  (void)!pwrite(journal->fd, &entry, sizeof entry, 0);
}

/* Only its owner can remove the file, so it is emptied first. */
void journal_close(Journal *journal, bool keep) {
  if (!journal->is_open) return;
  if (!keep && ftruncate(journal->fd, 0) == 0) unlink(journal->path);
  close(journal->fd);
  journal->is_open = false;
}
