#include "tools/instrumentctl/help.h"
#include "tools/instrumentctl/terminal.h"

#include <fcntl.h>
#include <unistd.h>

/* If one were closed, the serial port could take its number, and our output
 * would go onto the bus. Writes to the stand-in fail as they would have. */
static bool reserve_standard_streams(void) {
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != fd)
      return false;
  return true;
}

static bool run(const struct options *options, struct error *error) {
  if (options->version)
    puts("instrumentctl (collectd-instrument) " INSTRUMENT_VERSION);
  else if (options->help)
    help_print(options->subcommand);
  else if (!options->subcommand->run(options, error))
    return false;
  return output_flush(stdout, error);
}

int main(int argc, char **argv) {
  if (!reserve_standard_streams())
    return EXIT_FAILED;
  struct options options;
  struct error error = {0};
  bool done =
      options_parse(&options, argc, argv, &error) && run(&options, &error);
  options_finish(&options);
  if (done)
    return EXIT_DONE;
  if (error.message[0])
    terminal_say("%s", error.message);
  return error.kind == ERROR_INPUT ? EXIT_USAGE : EXIT_FAILED;
}
