#include "base/text.h"
#include "control.h"
#include "sim.h"

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

static const char help[] =
    "Usage: instrumentsim [OPTION...] [FILE | MODEL@ADDRESS]...\n"
    "Simulates Modbus instruments on ptys and network ports.\n"
    "\n"
    "  --pty PATH                  a serial line, with this symlink\n"
    "  --tcp [HOST:]PORT           Modbus TCP; port 0 picks a free one\n"
    "  --rtu-over-tcp [HOST:]PORT  serial frames on TCP\n"
    "  --udp [HOST:]PORT           Modbus TCP frames in UDP\n"
    "  --framing rtu|ascii         of serial frames\n"
    "  --baudrate N                of that line (9600; none on Modbus TCP)\n"
    "  --parity none|even|odd\n"
    "  --data-bits 7|8\n"
    "  --stop-bits 1|2\n"
    "  --latency SECONDS           before each reply (0.005)\n"
    "  --no-pacing                 reply at once\n"
    "  --strict                    ignore a master with another baud rate or "
    "parity\n"
    "  --control PATH              take statements from a FIFO, or - for "
    "stdin\n"
    "  --trace                     show the frames on standard error\n"
    "  --help, --version\n"
    "\n"
    "Models: ht40a ht40b ht40t htceramic ecograph-t il-rg-1 "
    "apoelmos-panelmeter\n"
    "  apoelmos-counter apoelmos-integrator apoelmos-ap21 "
    "apoelmos-ap21-program\n"
    "  apoelmos-ap21-equitherm plain\n"
    "\n"
    "Examples:\n"
    "  instrumentsim --pty /tmp/kilns htceramic@12 il-rg-1@1\n"
    "  instrumentsim --tcp 5020 ecograph-t@1\n"
    "  instrumentsim --control /tmp/sim.fifo plant.sim\n"
    "\n"
    "It listens on 127.0.0.1 unless HOST is given. The file's format is in\n"
    "instrumentsim(1).\n";

enum { KIND = 256, SETTING, NO_PACING, STRICT, CONTROL, TRACE, HELP, VERSION };

/* Kinds and settings have the names that the `line` statement gives them. */
static const struct option known[] = {
    {"pty", required_argument, NULL, KIND},
    {"tcp", required_argument, NULL, KIND},
    {"rtu-over-tcp", required_argument, NULL, KIND},
    {"udp", required_argument, NULL, KIND},
    {"framing", required_argument, NULL, SETTING},
    {"data-bits", required_argument, NULL, SETTING},
    {"baudrate", required_argument, NULL, SETTING},
    {"parity", required_argument, NULL, SETTING},
    {"stop-bits", required_argument, NULL, SETTING},
    {"latency", required_argument, NULL, SETTING},
    {"no-pacing", no_argument, NULL, NO_PACING},
    {"strict", no_argument, NULL, STRICT},
    {"control", required_argument, NULL, CONTROL},
    {"trace", no_argument, NULL, TRACE},
    {"help", no_argument, NULL, HELP},
    {"version", no_argument, NULL, VERSION},
    {NULL, 0, NULL, 0},
};

struct options {
  char place[1024], settings[1024];
  const char *control;
  const char *answer; /* to print in place of running */
  bool trace;
};

static bool check_quotable(const char *text, struct error *error) {
  return !strpbrk(text, "\"\n") ||
         error_set(error, ERROR_INPUT, "\"%s\" holds a quote or a newline",
                   text);
}

static bool refuse_option(const char *text, struct error *error) {
  struct nearest nearest = {.word = text + strspn(text, "-")};
  for (const struct option *option = known; option->name; option++)
    nearest_offer(&nearest, option->name);
  return nearest_refuse(&nearest, "option", error);
}

static bool take_line_option(struct options *options,
                             const struct option *option, struct error *error) {
  if (option->val == KIND && options->place[0])
    return error_set(error, ERROR_INPUT,
                     "the options make one line; put more in a file");
  if (!check_quotable(optarg, error))
    return false;
  text_append(option->val == KIND ? options->place : options->settings,
              sizeof(options->place), " %s \"%s\"", option->name, optarg);
  return true;
}

static bool parse_options(int argc, char **argv, struct options *options,
                          struct error *error) {
  int index = 0;
  for (int code; (code = getopt_long(argc, argv, ":", known, &index)) != -1;) {
    if (code == KIND || code == SETTING) {
      if (!take_line_option(options, &known[index], error))
        return false;
    } else if (code == NO_PACING) {
      text_append(options->settings, sizeof(options->settings), " pacing off");
    } else if (code == STRICT) {
      text_append(options->settings, sizeof(options->settings), " strict on");
    } else if (code == CONTROL) {
      options->control = optarg;
    } else if (code == TRACE) {
      options->trace = true;
    } else if (code == HELP || code == VERSION) {
      options->answer =
          code == HELP ? help : "instrumentsim " INSTRUMENT_VERSION "\n";
      return true;
    } else if (code == ':') {
      return error_set(error, ERROR_INPUT, "%s needs a value",
                       argv[optind - 1]);
    } else {
      char letter[] = {(char)optopt, '\0'};
      return refuse_option(
          optopt > 0 && optopt < KIND ? letter : argv[optind - 1], error);
    }
  }
  return optind < argc || options->control ||
         error_set(error, ERROR_INPUT,
                   "name a file or an instrument such as htceramic@12; see "
                   "--help");
}

static void show_trace(void *context, int64_t time_us, const char *line,
                       char direction, const uint8_t *bytes, size_t length) {
  const struct options *options = context;
  if (direction == '!')
    fprintf(stderr, "instrumentsim: %.*s\n", (int)length, (const char *)bytes);
  if (direction == '!' || !options->trace)
    return;
  char text[2048] = "";
  for (size_t i = 0; i < length && 3 * i + 4 <= sizeof(text); i++)
    snprintf(text + 3 * i, 4, " %02X", bytes[i]);
  fprintf(stderr, "%.4f %s %c%s\n", (double)time_us / 1e6, line, direction,
          text);
}

static bool add_operand(struct sim *sim, const char *operand,
                        struct error *error) {
  const char *at = strrchr(operand, '@');
  if (!at || strchr(operand, '/') || access(operand, F_OK) == 0)
    return sim_load(sim, operand, error);
  return check_quotable(operand, error) &&
         sim_apply(sim, error, "instrument \"%s\" \"%.*s\" \"%s\"", operand,
                   (int)(at - operand), operand, at + 1);
}

static bool set_up(struct sim *sim, const struct options *options,
                   char **operands, struct error *error) {
  if ((options->place[0] || options->settings[0]) &&
      !sim_apply(sim, error, "line main%s%s",
                 options->place[0] ? options->place : " pty",
                 options->settings))
    return false;
  for (; *operands; operands++)
    if (!add_operand(sim, *operands, error))
      return false;
  return true;
}

static void print_ready(struct sim *sim) {
  const char *line;
  for (size_t i = 0; (line = sim_line_name(sim, i)); i++)
    printf("line %s %s\n", line, sim_endpoint(sim, line));
  puts("ready");
  fflush(stdout);
}

static void print_summary(struct sim *sim) {
  static const struct {
    const char *name;
    enum sim_counter counter;
  } columns[] = {
      {"requests", SIM_REQUESTS},       {"gap_violations", SIM_GAP_VIOLATIONS},
      {"writes", SIM_WRITES},           {"commands", SIM_COMMANDS},
      {"exceptions", SIM_EXCEPTIONS},   {"overlaps", SIM_OVERLAPS},
      {"connections", SIM_CONNECTIONS}, {"bytes_in", SIM_BYTES_IN},
      {"bytes_out", SIM_BYTES_OUT}};
  const char *line;
  for (size_t i = 0; (line = sim_line_name(sim, i)); i++) {
    printf("summary %s", line);
    for (size_t column = 0; column < ARRAY_SIZE(columns); column++)
      printf(" %s=%" PRId64, columns[column].name,
             sim_count(sim, line, columns[column].counter));
    putchar('\n');
  }
}

static int watch_signals(void) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGHUP);
  sigprocmask(SIG_BLOCK, &signals, NULL);
  signal(SIGPIPE, SIG_IGN);
  return signalfd(-1, &signals, SFD_CLOEXEC);
}

static void raise_file_limit(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
    return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

static void run_until_signal(struct sim *sim, struct control *control,
                             int signals) {
  for (;;) {
    struct pollfd waiting[] = {{signals, POLLIN, 0}, {control->fd, POLLIN, 0}};
    poll(waiting, ARRAY_SIZE(waiting), -1);
    if (waiting[1].revents)
      control_read(control, sim);
    if (waiting[0].revents)
      return;
  }
}

static bool run(struct options *options, char **operands, struct error *error) {
  raise_file_limit();
  int signals = watch_signals();
  if (signals < 0)
    return error_from_errno(error, ERROR_SYSTEM, errno,
                            "cannot watch for signals");
  struct control control = {.fd = -1};
  struct sim *sim = sim_new(error);
  if (sim)
    sim_set_trace(sim, show_trace, options);
  bool ready =
      sim && set_up(sim, options, operands, error) &&
      (!options->control || control_open(&control, options->control, error));
  if (ready) {
    print_ready(sim);
    run_until_signal(sim, &control, signals);
    print_summary(sim);
  }
  control_close(&control);
  sim_free(sim);
  close(signals);
  return ready;
}

int main(int argc, char **argv) {
  struct options options = {0};
  struct error error = {0};
  if (parse_options(argc, argv, &options, &error) &&
      (options.answer ? fputs(options.answer, stdout) >= 0
                      : run(&options, argv + optind, &error)))
    return 0;
  fprintf(stderr, "instrumentsim: %s\n", error.message);
  return error.kind == ERROR_INPUT ? 2 : 1;
}
