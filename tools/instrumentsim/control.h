/* Statements for the running program, from a FIFO or standard input. */
#pragma once

#include "words.h"

struct control {
  int fd; /* -1 when there is none, or it has ended */
  const char *made_fifo;
  char text[STATEMENT_MAX_BYTES + 1];
  size_t length;
  bool overlong;
};

/* `path` is a FIFO, which is made if need be, or "-". */
bool control_open(struct control *control, const char *path,
                  struct error *error);
/* Reads once, applies each whole line, and reports the wrong ones. */
void control_read(struct control *control, struct sim *sim);
void control_close(struct control *control);
