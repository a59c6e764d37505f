// Starts a command as a container runtime does: contain ROOT UID GID,GID… DIRECTORY PATH COMMAND…
// With the command "--read" or "--write" and a path, it does that instead. The exit status is 0 if all went well.
#define _GNU_SOURCE
#include <fcntl.h>
#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int write_to(const char *path) {
  struct stat found;
  if (stat(path, &found) == 0 && S_ISDIR(found.st_mode)) return chdir(path) || mkdir("new", 0700) || rmdir("new");
  return open(path, O_WRONLY | O_CREAT, 0600) < 0;
}

int main(int count, char **args) {
  gid_t groups[64];
  size_t length = 0;
  for (char *gid = strtok(args[3], ","); gid; gid = strtok(NULL, ",")) groups[length++] = atoi(gid);
  if (count < 7 || chroot(args[1]) || chdir("/")) return 99;
  mkdir(args[4], 0755);
  if (setgroups(length, groups) || setgid(groups[0]) || setuid(atoi(args[2]))) return 99;
  if (chdir(args[4])) return 1;

  char **command = args + 6, *environment[2] = {NULL, NULL}, *file = command[0];
  if (strcmp(file, "--read") == 0) return open(command[1], O_RDONLY) < 0;
  if (strcmp(file, "--write") == 0) return write_to(command[1]);
  if (asprintf(environment, "PATH=%s", args[5]) < 0) return 99;
  // Like runc, it takes the first file that it may run, and does not pass one with no #! line to a shell.
  for (char *folder = strchr(file, '/') ? NULL : strtok(args[5], ":"); folder; folder = strtok(NULL, ":")) {
    struct stat found;
    if (asprintf(&file, "%s/%s", folder, command[0]) < 0) return 99;
    if (stat(file, &found) == 0 && !S_ISDIR(found.st_mode) && access(file, X_OK) == 0) break;
  }
  execve(file, command, environment);
  return 1;
}
