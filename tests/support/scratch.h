/* Files in a folder of the case's own, under /tmp so that a Unix socket's path
 * fits. It is made on first use, and removed unless the case fails. */
#pragma once

#include "base/error.h"

#include <stddef.h>

const char *scratch_folder(void);
/* The path of `name` in it; the folders on the way are made. */
char *scratch_path(const char *name);
/* These return the file's path. */
char *scratch_write(const char *name, const char *text);
char *scratch_write_bytes(const char *name, const void *bytes, size_t length);

bool file_exists(const char *path);
/* The whole of a file that must exist, with a NUL after it. */
char *file_read(const char *path);
/* The same for a loop that polls: "" if it is missing, and the caller frees. */
char *file_peek(const char *path);
bool file_contains(const char *path, const char *part);
