#include "control.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool control_open(struct control *control, const char *path,
                  struct error *error) {
  if (strcmp(path, "-") == 0) {
    control->fd = STDIN_FILENO;
    return true;
  }
  struct stat status;
  if (mkfifo(path, 0600) == 0)
    control->made_fifo = path;
  else if (errno != EEXIST)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot make the FIFO %s", path);
  else if (stat(path, &status) != 0 || !S_ISFIFO(status.st_mode))
    return error_set(error, ERROR_INPUT, "%s exists and is not a FIFO", path);
  /* As one of its writers, we see no end of file when another leaves. */
  control->fd = open(path, O_RDWR | O_CLOEXEC);
  return control->fd >= 0 ||
         error_from_errno(error, ERROR_SYSTEM, errno, "cannot open %s", path);
}

static void end_line(struct control *control, struct sim *sim) {
  struct error error;
  control->text[control->length] = '\0';
  if (control->overlong)
    fprintf(stderr, "instrumentsim: a control line is longer than %d bytes\n",
            STATEMENT_MAX_BYTES);
  else if (!sim_apply(sim, &error, "%s", control->text))
    fprintf(stderr, "instrumentsim: %s\n", error.message);
  control->length = 0;
  control->overlong = false;
}

void control_read(struct control *control, struct sim *sim) {
  char bytes[4096];
  ssize_t length = read(control->fd, bytes, sizeof(bytes));
  if (length < 0 && (errno == EINTR || errno == EAGAIN))
    return;
  if (length <= 0) {
    end_line(control, sim);
    control->fd = -1;
  }
  for (ssize_t i = 0; i < length; i++) {
    if (bytes[i] == '\n')
      end_line(control, sim);
    else if (control->length == STATEMENT_MAX_BYTES)
      control->overlong = true;
    else
      control->text[control->length++] = bytes[i];
  }
}

void control_close(struct control *control) {
  if (control->fd > STDIN_FILENO)
    close(control->fd);
  if (control->made_fifo)
    unlink(control->made_fifo);
}
