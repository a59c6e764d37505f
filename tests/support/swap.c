// Exchanges each pair of names, over and over, for at most a minute.
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(int count, char **names) {
  alarm(60);
  for (;;) {
    for (int at = 1; at + 1 < count; at += 2) renameat2(AT_FDCWD, names[at], AT_FDCWD, names[at + 1], RENAME_EXCHANGE);
  }
}
