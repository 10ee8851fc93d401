/*
 * The floor: what running a program costs with nothing but libc.
 *
 *   floor run COUNT STDOUT PROGRAM ARG...   runs it COUNT times; each must print exactly STDOUT
 *   floor hold COUNT PROGRAM ARG...         starts COUNT of it, then kills them
 *
 * Like a Java worker, it does one round for each line on stdin and answers with a sample.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { OUT, ERR, STREAMS };

struct child {
  pid_t pid;
  int pipes[STREAMS];
};

/* The children that are not yet reaped, so their pids cannot have been recycled. */
static struct child *children;
static int live;

static volatile sig_atomic_t stopping;

static void close_pipes(const struct child *child) {
  for (int stream = 0; stream < STREAMS; stream++) close(child->pipes[stream]);
}

static void kill_children(void) {
  for (int i = 0; i < live; i++) kill(children[i].pid, SIGKILL);
  for (int i = 0; i < live; i++) {
    while (waitpid(children[i].pid, NULL, 0) < 0 && errno == EINTR) {}
    close_pipes(&children[i]);
  }
  live = 0;
}

static void require(int holds, const char *problem) {
  if (holds && !stopping) return;
  if (!stopping) fprintf(stderr, "floor: %s\n", problem);
  kill_children();
  exit(1);
}

static void require_call(int succeeded, const char *call) {
  if (!succeeded && !stopping) perror(call);
  require(succeeded, "a system call failed");
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e9 + time.tv_nsec;
}

static struct child *start(char **argv) {
  int out[2], err[2];
  require_call(pipe2(out, O_CLOEXEC) == 0 && pipe2(err, O_CLOEXEC) == 0, "pipe2");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, out[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err[1], STDERR_FILENO);
  pid_t pid;
  int error = posix_spawn(&pid, argv[0], &actions, NULL, argv, environ);
  if (error == 0) children[live++] = (struct child){pid, {out[0], err[0]}};
  errno = error;
  require_call(error == 0, argv[0]);
  posix_spawn_file_actions_destroy(&actions);
  close(out[1]);
  close(err[1]);
  return &children[live - 1];
}

static void read_to_end(const struct child *child, const char *expected_stdout) {
  static char buffer[65536];
  const char *rest[STREAMS] = {expected_stdout, ""};
  struct pollfd pipes[STREAMS] = {{child->pipes[OUT], POLLIN, 0}, {child->pipes[ERR], POLLIN, 0}};
  while (pipes[OUT].fd >= 0 || pipes[ERR].fd >= 0) {
    require_call(poll(pipes, STREAMS, -1) > 0, "poll");
    for (int stream = 0; stream < STREAMS; stream++) {
      if (pipes[stream].revents == 0) continue;
      ssize_t count = read(pipes[stream].fd, buffer, sizeof buffer);
      require_call(count >= 0, "read");
      require((size_t)count <= strlen(rest[stream]) && memcmp(buffer, rest[stream], count) == 0,
              "the output is wrong");
      rest[stream] += count;
      if (count == 0) pipes[stream].fd = -1;
    }
  }
  require(*rest[OUT] == '\0', "the output is too short");
}

/* Returns the nanoseconds for one run. */
static double run(int count, const char *expected_stdout, char **argv) {
  double began = now();
  for (int i = 0; i < count; i++) {
    struct child *child = start(argv);
    read_to_end(child, expected_stdout);
    int status;
    pid_t reaped = waitpid(child->pid, &status, 0);
    if (reaped > 0) live--;
    require_call(reaped > 0, "waitpid");
    close_pipes(child);
    require(WIFEXITED(status) && WEXITSTATUS(status) == 0, "the program failed");
  }
  return (now() - began) / count;
}

/* Returns the nanoseconds to start them all. */
static double hold(int count, char **argv) {
  double began = now();
  for (int i = 0; i < count; i++) start(argv);
  double elapsed = now() - began;
  siginfo_t ended = {0};
  require_call(waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) == 0, "waitid");
  require(ended.si_pid == 0, "a child ended early");
  kill_children();
  return elapsed;
}

static void note_stop(int signal) {
  (void)signal;
  stopping = 1;
}

static void stop_cleanly_on_signals(void) {
  struct sigaction action = {.sa_handler = note_stop};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  sigaction(SIGHUP, &action, NULL);
}

/* A JVM does the same when it starts. */
static void raise_descriptor_limit(void) {
  struct rlimit limit;
  require_call(getrlimit(RLIMIT_NOFILE, &limit) == 0, "getrlimit");
  limit.rlim_cur = limit.rlim_max;
  require_call(setrlimit(RLIMIT_NOFILE, &limit) == 0, "setrlimit");
}

int main(int argc, char **argv) {
  int runs = argc > 4 && strcmp(argv[1], "run") == 0;
  int holds = argc > 3 && strcmp(argv[1], "hold") == 0;
  require(runs || holds, "usage: floor (run COUNT STDOUT | hold COUNT) PROGRAM ARG...");
  int count = atoi(argv[2]);
  require(count > 0, "COUNT must be positive");
  children = calloc(count, sizeof *children);
  require_call(children != NULL, "calloc");
  stop_cleanly_on_signals();
  raise_descriptor_limit();

  setvbuf(stdout, NULL, _IOLBF, 0);
  puts("reply");
  char request[64];
  while (!stopping && fgets(request, sizeof request, stdin) != NULL) {
    printf("reply TIME=%.1f\n", runs ? run(count, argv[3], argv + 4) : hold(count, argv + 3));
  }
  return 0;
}
