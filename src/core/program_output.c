#include "core/program_output.h"

#include "core/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  LOOK_MS = 50, /* between looks at a silent program, whose child may be holding its pipes open */
  MOST_COMPLAINTS = 1024, /* bytes */
};
enum { OUTPUT, COMPLAINTS, PIPES };

static bool spawn(const Invocation *call, const int ends[PIPES], pid_t *child, Error *err) {
  int input = memfd_create("vfd-input", MFD_CLOEXEC);
  if (input < 0) return FAIL_ERRNO(err, "run", call->words[0]);
  fd_write(input, call->input, strlen(call->input));
  lseek(input, 0, SEEK_SET);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[OUTPUT], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[COMPLAINTS], STDERR_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, call->folder);
  int cause = posix_spawnp(child, call->words[0], &actions, NULL, call->words, environ);
  posix_spawn_file_actions_destroy(&actions);
  close(input);
  errno = cause;
  return cause == 0 || FAIL_ERRNO(err, "run", call->words[0]);
}

/* Bytes are dropped once `kept` is past `most`. A pipe that has ended is closed. */
static void take(struct pollfd *pipe, Buf *kept, size_t most) {
  uint8_t chunk[16384];
  if (!pipe->revents) return;
  ssize_t size = read(pipe->fd, chunk, sizeof chunk);
  if (size > 0 && kept->size <= most) buf_add(kept, chunk, (size_t)size);
  if (size > 0) return;
  close(pipe->fd);
  pipe->fd = -1;
}

/* Ends when the program has, and what it left in the pipes is read. */
static bool collect(const Invocation *call, pid_t child, struct pollfd pipes[PIPES], Buf *output,
                    Buf *complaints, int *status, Error *err) {
  bool exited = false;
  while (pipes[OUTPUT].fd >= 0 || pipes[COMPLAINTS].fd >= 0) {
    if (!exited) exited = waitpid(child, status, WNOHANG) != 0;
    poll(pipes, PIPES, exited ? 0 : LOOK_MS);
    take(&pipes[COMPLAINTS], complaints, MOST_COMPLAINTS);
    if (exited && !pipes[OUTPUT].revents) break;
    take(&pipes[OUTPUT], output, call->most_bytes);
    if (output->size > call->most_bytes)
      return FAIL(err, ERR_LIMIT, "it gave too much: the limit is %zu bytes", call->most_bytes);
  }
  if (!exited) waitpid(child, status, 0);
  return buf_ok(output, err);
}

bool program_output(const Invocation *call, Buf *output, Buf *complaints, int *status, Error *err) {
  int out[2] = {-1, -1};
  int errors[2] = {-1, -1};
  pid_t child = 0;
  bool ok = pipe2(out, O_CLOEXEC) == 0 && pipe2(errors, O_CLOEXEC) == 0;
  if (!ok) error_from_errno(err, "run", call->words[0]);
  if (ok) ok = spawn(call, (int[PIPES]){out[1], errors[1]}, &child, err);
  if (out[1] >= 0) close(out[1]);
  if (errors[1] >= 0) close(errors[1]);
  struct pollfd pipes[PIPES] = {{.fd = out[0], .events = POLLIN},
                                {.fd = errors[0], .events = POLLIN}};
  if (ok) ok = collect(call, child, pipes, output, complaints, status, err);
  for (int i = 0; i < PIPES; i++)
    if (pipes[i].fd >= 0) close(pipes[i].fd);
  return ok;
}
