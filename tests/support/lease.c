// `lease FILE` holds a write lease, as a file server does, and gives it up a moment after someone else opens the file.
#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

int main(int count, char **args) {
  alarm(60);
  sigset_t wanted;
  sigemptyset(&wanted);
  sigaddset(&wanted, SIGIO);
  sigprocmask(SIG_BLOCK, &wanted, NULL);
  if (fcntl(open(args[1], O_RDWR), F_SETLEASE, F_WRLCK)) return 1;
  puts("held");
  fflush(stdout);
  int received;
  sigwait(&wanted, &received);
  usleep(50000);
  return 0;
}
