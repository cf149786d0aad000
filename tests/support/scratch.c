#include "tests/support/scratch.h"

#include "tests/support/test.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[32];

static int remove_entry(const char *path, const struct stat *status, int kind,
                        struct FTW *walk) {
  (void)status, (void)kind, (void)walk;
  return remove(path);
}

static void release_folder(void *unused) {
  (void)unused;
  if (test_failed())
    fprintf(stderr, "The files of this case are kept in %s\n", folder);
  else
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  folder[0] = '\0';
}

const char *scratch_folder(void) {
  if (!folder[0]) {
    test_defer(NULL, release_folder, NULL);
    snprintf(folder, sizeof folder, "/tmp/instrument.XXXXXX");
    if (!mkdtemp(folder))
      test_fail("cannot make %s: %s", folder, strerror(errno));
  }
  return folder;
}

char *scratch_path(const char *name) {
  char *path = test_format("%s/%s", scratch_folder(), name);
  for (char *slash = path + strlen(folder); (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    if (mkdir(path, 0700) != 0 && errno != EEXIST)
      test_fail("cannot make %s: %s", path, strerror(errno));
    *slash = '/';
  }
  return path;
}

char *scratch_write_bytes(const char *name, const void *bytes, size_t length) {
  char *path = scratch_path(name);
  FILE *file = fopen(path, "we");
  if (!file || fwrite(bytes, 1, length, file) != length || fclose(file) != 0)
    test_fail("cannot write %s: %s", path, strerror(errno));
  return path;
}

char *scratch_write(const char *name, const char *text) {
  return scratch_write_bytes(name, text, strlen(text));
}

bool file_exists(const char *path) { return access(path, F_OK) == 0; }

char *file_peek(const char *path) {
  char *text = NULL;
  size_t length = 0;
  FILE *copy = open_memstream(&text, &length);
  if (!copy)
    abort();
  FILE *file = fopen(path, "re");
  if (file) {
    char block[8192];
    for (size_t got; (got = fread(block, 1, sizeof block, file)) > 0;)
      fwrite(block, 1, got, copy);
    fclose(file);
  }
  fclose(copy);
  return text;
}

char *file_read(const char *path) {
  if (access(path, R_OK) != 0)
    test_fail("cannot read %s: %s", path, strerror(errno));
  char *text = file_peek(path);
  test_defer(NULL, free, text);
  return text;
}

bool file_contains(const char *path, const char *part) {
  char *text = file_peek(path);
  bool found = strstr(text, part) != NULL;
  free(text);
  return found;
}
