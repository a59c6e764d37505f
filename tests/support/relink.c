// Makes a hard link to a file and removes it again, over and over, for at most a minute.
#include <unistd.h>

int main(int count, char **names) {
  alarm(60);
  for (;;) {
    link(names[1], names[2]);
    unlink(names[2]);
  }
}
