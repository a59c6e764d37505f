// Asks the kernel. For each line "uid gid group rights path", prints the errno of access(2) as that user, or 0.
#include <errno.h>
#include <grp.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

int main(void) {
  unsigned uid, gid, group, rights;
  char path[4096];
  while (scanf("%u %u %u %u %4095s", &uid, &gid, &group, &rights, path) == 5) {
    int status;
    if (fork() == 0) {
      if (setgroups(1, &group) || setgid(gid) || setuid(uid)) _exit(255);
      _exit(access(path, rights) ? errno : 0);
    }
    wait(&status);
    printf("%d\n", WEXITSTATUS(status));
  }
  return 0;
}
