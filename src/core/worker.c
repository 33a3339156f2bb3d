#include "core/worker.h"

#include "core/file.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
  LOOK_MICROS = 1000, /* between looks at a process that is waited for */
  MOST_SWEEPS = 200,  /* a process that is stuck in the kernel is then left to die by itself */
  RESULT_AT = 1,
};

static Micros now(void) {
  return clock_now(&(Clock){0});
}

static void set_state(int report, WorkerState state) {
  uint8_t byte = (uint8_t)state;
  (void)!pwrite(report, &byte, 1, 0);
}

/* A copy of a port or a socket would keep its lock and its peer waiting. The numbers stay taken, so
 * that a finaliser of the parent's cannot close a file of the worker's. */
static void disown_descriptors(int report) {
  int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  dup2(nothing, STDIN_FILENO);
  DIR *folder = opendir("/proc/self/fd");
  if (!folder) return;
  for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
    int fd = (int)strtol(entry->d_name, NULL, 10);
    if (fd > STDERR_FILENO && fd != report && fd != dirfd(folder)) dup3(nothing, fd, O_CLOEXEC);
  }
  closedir(folder);
}

static void reset_signals(void) {
  sigset_t none;
  for (int number = 1; number < SIGRTMIN; number++) signal(number, SIG_DFL);
  signal(SIGTTOU, SIG_IGN); /* it may print, though it is not in the terminal's foreground */
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
}

static _Noreturn void be_worker(const WorkerPlan *plan, int report) {
  Buf result = {0};
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  reset_signals();
  bool ok = plan->work(plan->context, &result) && !result.failed;
  fflush(NULL);
  lseek(report, RESULT_AT, SEEK_SET);
  if (ok && fd_write(report, result.data, result.size)) set_state(report, WORKER_DONE);
  _exit(0);
}

/* The worker is left unreaped, so that its number cannot pass to another process. */
static bool has_exited(pid_t child) {
  siginfo_t info = {0};
  return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* False if time runs out, or the parent asks for an end or dies. */
static bool await_worker(pid_t child, Micros limit) {
  Micros deadline = now() + limit;
  sigset_t wanted;
  sigemptyset(&wanted);
  sigaddset(&wanted, SIGCHLD);
  sigaddset(&wanted, SIGTERM);
  while (!has_exited(child)) {
    Micros left = deadline - now();
    struct timespec patience = {.tv_sec = left / SECOND, .tv_nsec = left % SECOND * 1000};
    if (left <= 0 || sigtimedwait(&wanted, NULL, &patience) == SIGTERM) return false;
  }
  return true;
}

static void kill_children(void) {
  FILE *list = fopen("/proc/thread-self/children", "re");
  char word[16];
  if (!list) return;
  while (fscanf(list, "%15s", word) == 1) {
    pid_t child = (pid_t)strtol(word, NULL, 10);
    if (child > 0) kill(child, SIGKILL);
  }
  fclose(list);
}

/* Whether no child is left. */
static bool reap_children(void) {
  pid_t reaped = 1;
  while (reaped > 0) reaped = waitpid(-1, NULL, WNOHANG);
  return reaped < 0;
}

/* Those that left the worker's group become the keeper's children as their parents die. */
static void end_descendants(pid_t child) {
  kill(-child, SIGKILL);
  for (int sweep = 0; sweep < MOST_SWEEPS && !reap_children(); sweep++) {
    kill_children();
    usleep(LOOK_MICROS);
  }
}

/* Every signal is blocked here, so none of the parent's handlers runs. */
static _Noreturn void be_keeper(const WorkerPlan *plan, int report, pid_t parent) {
  setpgid(0, 0); /* so as to outlive a signal to the parent's whole group */
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  if (getppid() != parent) _exit(0);
  signal(SIGCHLD, SIG_DFL);
  disown_descriptors(report);
  pid_t child = fork();
  if (child < 0) _exit(0);
  if (child == 0) be_worker(plan, report);
  setpgid(child, child);
  bool in_time = await_worker(child, plan->limit);
  if (in_time && plan->spares_children)
    reap_children();
  else
    end_descendants(child);
  if (!in_time) set_state(report, WORKER_LATE);
  _exit(0);
}

bool worker_start(Worker *worker, const WorkerPlan *plan, Error *err) {
  int report = memfd_create("vfd-worker", MFD_CLOEXEC);
  if (report < 0) return FAIL_ERRNO(err, "start", "a process");
  pid_t parent = getpid();
  sigset_t all, before;
  sigfillset(&all);
  fflush(NULL); /* or the worker would write it again */
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pid_t keeper = fork();
  if (keeper == 0) be_keeper(plan, report, parent);
  if (keeper < 0) error_from_errno(err, "start", "a process");
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  *worker = (Worker){.keeper = MAX(keeper, 0), .report = report, .open = true};
  return keeper > 0;
}

/* An application that reaps every child may have been there first. */
static bool is_running(Worker *worker) {
  if (worker->keeper && waitpid(worker->keeper, NULL, WNOHANG) != 0) worker->keeper = 0;
  return worker->keeper != 0;
}

static void read_result(int report, Buf *result) {
  uint8_t chunk[16384];
  ssize_t size = 1;
  for (off_t at = RESULT_AT; size > 0; at += size) {
    size = pread(report, chunk, sizeof chunk, at);
    if (size > 0) buf_add(result, chunk, (size_t)size);
  }
}

WorkerState worker_wait(Worker *worker, Micros patience, Buf *result) {
  Micros deadline = now() + patience;
  while (is_running(worker)) {
    if (now() >= deadline || usleep(LOOK_MICROS) != 0) return WORKER_RUNNING;
  }
  uint8_t state = WORKER_DIED;
  if (!worker->open || pread(worker->report, &state, 1, 0) != 1) return WORKER_DIED;
  if (state == WORKER_DONE) read_result(worker->report, result);
  return (WorkerState)state;
}

void worker_close(Worker *worker) {
  if (is_running(worker)) kill(worker->keeper, SIGTERM);
  while (is_running(worker)) usleep(LOOK_MICROS);
  if (worker->open) close(worker->report);
  worker->open = false;
}
