/*
 * Preloaded into the server to make the disk under $FAULTY_DISK/tendril-data misbehave.
 *
 *   $FAULTY_DISK/full     while this exists, writes fail with ENOSPC
 *   $FAULTY_DISK/nosync   while this exists, syncs fail with EIO
 *   $FAULTY_DISK/synced   gets "SIZE PATH" for each sync: all that a power loss is sure to keep
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int is_data(int fd, char *path) {
  char link[64];
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  ssize_t length = readlink(link, path, PATH_MAX - 1);
  path[length < 0 ? 0 : length] = 0;
  return strstr(path, "/tendril-data/") != NULL;
}

static char *control(char *path, const char *name) {
  snprintf(path, PATH_MAX, "%s/%s", getenv("FAULTY_DISK"), name);
  return path;
}

static int fails(int fd, const char *flag, int error) {
  char path[PATH_MAX];
  int saved = errno;
  int failing = access(control(path, flag), F_OK) == 0 && is_data(fd, path);
  errno = failing ? error : saved;
  return failing;
}

static int synced(int fd, const char *name) {
  int (*real)(int) = dlsym(RTLD_NEXT, name);
  char path[PATH_MAX], journal[PATH_MAX];
  struct stat before;
  if (fails(fd, "nosync", EIO) || fstat(fd, &before) != 0 || real(fd) != 0) return -1;
  if (is_data(fd, path)) {
    int out = open(control(journal, "synced"), O_WRONLY | O_APPEND | O_CREAT, 0600);
    dprintf(out, "%lld %s\n", (long long) before.st_size, path);
    close(out);
  }
  return 0;
}

ssize_t write(int fd, const void *bytes, size_t count) {
  ssize_t (*real)(int, const void *, size_t) = dlsym(RTLD_NEXT, "write");
  return fails(fd, "full", ENOSPC) ? -1 : real(fd, bytes, count);
}

int fsync(int fd) { return synced(fd, "fsync"); }

int fdatasync(int fd) { return synced(fd, "fdatasync"); }
