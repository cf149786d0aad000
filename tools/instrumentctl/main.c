#include "tools/instrumentctl/check_result.h"
#include "tools/instrumentctl/help.h"
#include "tools/instrumentctl/terminal.h"

#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* If one were closed, the serial port could take its number, and our output
 * would go onto the bus. Writes to the stand-in fail as they would have. */
static bool reserve_standard_streams(void) {
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != fd)
      return false;
  return true;
}

static bool run(const struct options *options, enum check_status *verdict,
                struct error *error) {
  const struct subcommand *subcommand = options->subcommand;
  if (options->version)
    puts("instrumentctl (collectd-instrument) " INSTRUMENT_VERSION);
  else if (options->help)
    help_print(subcommand);
  else if (subcommand->check && options_has(options, "exit-code")
               ? !subcommand->check(options, verdict, error)
               : !subcommand->run(options, error))
    return false;
  return output_flush(stdout, error);
}

/* Even in a command line that cannot be parsed: there, EXIT_USAGE would read as
 * a failure of the plant. */
static bool is_check(char *const *argv) {
  bool status = false, exit_code = false;
  for (; *argv; argv++) {
    status = status || strcasecmp(*argv, "status") == 0;
    exit_code = exit_code || strstr(*argv, "--exit-code") == *argv;
  }
  return status && exit_code;
}

int main(int argc, char **argv) {
  if (!reserve_standard_streams())
    return EXIT_FAILED;
  struct options options;
  struct error error = {0};
  enum check_status verdict = CHECK_OK;
  bool done = options_parse(&options, argc, argv, &error) &&
              run(&options, &verdict, &error);
  enum format format = options.format;
  bool checking =
      is_check(argv) && (!options.subcommand || options.subcommand->check);
  options_finish(&options);
  if (done)
    return (int)verdict;
  if (error.message[0])
    terminal_say("%s", error.message);
  if (!checking)
    return error.kind == ERROR_INPUT ? EXIT_USAGE : EXIT_FAILED;
  /* A monitor shows only standard output. */
  if (format == FORMAT_TABLE && !isatty(STDOUT_FILENO))
    check_print_line(CHECK_UNKNOWN, error.message);
  return CHECK_UNKNOWN;
}
