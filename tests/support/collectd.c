#include "tests/support/collectd.h"

#include "tests/support/record.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define SUPPORT_DIR TEST_SOURCE_DIR "/tests/support"
#define MAX_WORDS 32

struct words {
  const char *at[MAX_WORDS + 1];
  size_t count;
};

static void words_add(struct words *words, const char *const *added) {
  for (; added && *added; added++) {
    assert_true(words->count < MAX_WORDS);
    words->at[words->count++] = *added;
  }
}

/* collectd looks in one folder at a time, and follows no symlink there. */
static const char *plugin_folder(const char *line, bool stock_only) {
  const char *word = line + strspn(line, " \t<");
  if (strncasecmp(word, "LoadPlugin", strlen("LoadPlugin")) != 0)
    return NULL;
  if (strstr(word, "witness"))
    return TEST_BUILD_DIR "/tests/modules/.libs";
  if (strstr(word, "instrument") && !stock_only)
    return TEST_BUILD_DIR "/plugins/.libs";
  return "/usr/lib/collectd";
}

static const char *write_config(const struct collectd *collectd,
                                const struct collectd_options *options,
                                const char *config) {
  char *rest =
      test_format("Hostname \"test\"\nFQDNLookup false\nInterval 0.2\n"
                  "BaseDir \"%s\"\nPIDFile \"%s/pid\"\n"
                  "LoadPlugin logfile\n<Plugin logfile>\nFile \"%s\"\n"
                  "Timestamp false\nPrintSeverity true\n</Plugin>\n"
                  "LoadPlugin unixsock\n<Plugin unixsock>\nSocketFile \"%s\"\n"
                  "DeleteSocket true\n</Plugin>\n"
                  "LoadPlugin witness\n%s",
                  collectd->folder, collectd->folder, collectd->log_path,
                  collectd_socket(collectd), config);
  const char *path = test_format("%s/collectd.conf", collectd->folder);
  FILE *file = fopen(path, "we");
  assert_non_null(file);
  for (const char *line; (line = strsep(&rest, "\n"));) {
    const char *folder = plugin_folder(line, options->stock_only);
    if (folder)
      fprintf(file, "PluginDir \"%s\"\n", folder);
    fprintf(file, "%s\n", line);
  }
  assert_int_equal(fclose(file), 0);
  return path;
}

/* collectd is not built with the sanitizer that this program has, if any, so
 * its runtime must be loaded ahead of everything. */
static const char *sanitizer_runtime(void) {
  void *symbol = dlsym(RTLD_DEFAULT, "__asan_init");
  if (!symbol)
    symbol = dlsym(RTLD_DEFAULT, "__tsan_init");
  Dl_info library;
  return symbol && dladdr(symbol, &library) ? library.dli_fname : "";
}

static void add_environment(struct words *words,
                            const struct collectd_options *options,
                            const char *witness_path) {
  const char *preload = test_format("LD_PRELOAD=%s %s", sanitizer_runtime(),
                                    options->preload ? options->preload : "");
  words_add(words, options->environment);
  words_add(words,
            WORDS(preload, test_format("WITNESS_FILE=%s", witness_path),
                  test_format(
                      "LSAN_OPTIONS=print_suppressions=0:malloc_context_size=2:"
                      "suppressions='%s/lsan.supp'",
                      SUPPORT_DIR),
                  test_format("TSAN_OPTIONS=suppressions='%s/tsan.supp'",
                              SUPPORT_DIR)));
}

static void add_arguments(struct words *words, enum collectd_mode mode,
                          const char *config_path) {
  if (getenv("TEST_VALGRIND"))
    words_add(
        words,
        WORDS("valgrind", "--quiet", "--error-exitcode=99", "--leak-check=full",
              "--show-leak-kinds=definite", "--errors-for-leak-kinds=definite",
              test_format("--suppressions=%s/valgrind.supp", SUPPORT_DIR)));
  words_add(words, WORDS("collectd", "-C", config_path));
  if (mode != COLLECTD_DAEMON)
    words_add(words, WORDS(mode == COLLECTD_READ_ONCE ? "-T" : "-f"));
}

static void verify_collectd(void *collectd) { collectd_stop(collectd); }

static void show_log(void *object) {
  const struct collectd *collectd = object;
  if (test_failed()) {
    char *log = file_peek(collectd->log_path);
    fprintf(stderr, "---- %s\n%.16000s\n", collectd->log_path, log);
    free(log);
  }
}

static struct collectd *launch(struct collectd_options options,
                               const char *config) {
  if (!options.folder)
    options.folder = "collectd";
  struct collectd *collectd = test_allocate(sizeof *collectd);
  collectd->folder = scratch_path(options.folder);
  collectd->log_path = scratch_write(test_format("%s/log", options.folder), "");
  const char *witness_path = test_format("%s/witness", collectd->folder);
  record_open(&collectd->record, witness_path);

  struct words arguments = {0}, environment = {0};
  add_arguments(&arguments, options.mode,
                write_config(collectd, &options, config));
  add_environment(&environment, &options, witness_path);
  collectd->process = process_start(
      (struct launch){.arguments = arguments.at,
                      .environment = environment.at,
                      .merge_output = true,
                      .leaves_daemon = options.mode == COLLECTD_DAEMON,
                      .open_descriptors = options.open_descriptors});
  test_defer(verify_collectd, show_log, collectd);
  return collectd;
}

static void follow_daemon(struct collectd *collectd) {
  assert_status(process_wait(collectd->process), 0);
  const char *path = test_format("%s/pid", collectd->folder);
  WAIT_UNTIL(file_contains(path, "\n"), "%s", path);
  pid_t pid = (pid_t)strtol(file_read(path), NULL, 10);
  collectd->process = process_adopt(collectd->process, pid);
}

static bool is_ready(struct collectd *collectd) {
  bool running = process_is_running(collectd->process);
  record_update(&collectd->record);
  if (!running)
    test_fail("collectd did not start");
  return collectd->record.ready;
}

struct collectd *collectd_start_with(struct collectd_options options,
                                     const char *config) {
  struct collectd *collectd = launch(options, config);
  if (options.mode == COLLECTD_READ_ONCE) {
    collectd->stopped = true;
    assert_status(process_wait(collectd->process), 0);
    return collectd;
  }
  if (options.mode == COLLECTD_DAEMON)
    follow_daemon(collectd);
  WAIT_UNTIL(is_ready(collectd), "collectd to start");
  return collectd;
}

struct collectd *collectd_start(const char *config) {
  return collectd_start_with((struct collectd_options){0}, config);
}

/* After a failed init it announces the loop all the same, and leaves it. */
static bool has_accepted(const struct collectd *collectd) {
  return file_contains(collectd->log_path, "entering read-loop") &&
         !file_contains(collectd->log_path, "init callbacks failed");
}

const char *collectd_refusal(const char *config) {
  /* A refused configuration ends in exit(), with the parse tree not freed. */
  struct collectd *collectd =
      launch((struct collectd_options){.environment = WORDS(
                                           "ASAN_OPTIONS=detect_leaks=0")},
             config);
  collectd->stopped = true;
  WAIT_UNTIL(!process_is_running(collectd->process) || has_accepted(collectd),
             "collectd to refuse its configuration");
  if (process_is_running(collectd->process))
    test_fail("collectd accepted:\n%s", config);
  assert_status(process_wait(collectd->process), 1);
  return collectd_log(collectd);
}

void collectd_stop(struct collectd *collectd) {
  if (collectd->stopped)
    return;
  collectd->stopped = true;
  if (!process_is_running(collectd->process))
    test_fail("collectd ended by itself, with status %d",
              process_wait(collectd->process).status);
  assert_status(process_stop(collectd->process, SIGTERM), 0);
}

void collectd_kill(struct collectd *collectd) {
  collectd->stopped = true;
  assert_status(process_stop(collectd->process, SIGKILL), 128 + SIGKILL);
}

struct process *collectd_process(const struct collectd *collectd) {
  return collectd->process;
}

const char *collectd_folder(const struct collectd *collectd) {
  return collectd->folder;
}

const char *collectd_socket(const struct collectd *collectd) {
  return test_format("%s/unixsock", collectd->folder);
}

void collectd_putval(struct collectd *collectd, const char *identifier,
                     double interval_s, const char *value) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%s",
           collectd_socket(collectd));
  int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  WAIT_UNTIL(connect(fd, (struct sockaddr *)&address, sizeof address) == 0,
             "%s", address.sun_path);
  dprintf(fd, "PUTVAL \"%s\" interval=%g N:%s\n", identifier, interval_s,
          value);
  char reply[256] = "";
  ssize_t length = read(fd, reply, sizeof reply - 1);
  close(fd);
  if (length <= 0 || reply[0] != '0')
    test_fail("PUTVAL %s: %s", identifier, reply);
}

char *collectd_instrument(const char *name, const char *model, int address,
                          const char *options) {
  return test_format(
      "<Instrument \"%s\">\nModel \"%s\"\nAddress %d\n%s\n</Instrument>\n",
      name, model, address, options);
}

char *collectd_bus(const char *name, const char *link, const char *content) {
  return test_format("<Bus \"%s\">\n%s\n%s\n</Bus>\n", name, link, content);
}

char *collectd_plugin(const char *content) {
  return test_format("LoadPlugin instrument\n<Plugin instrument>\n%s\n"
                     "</Plugin>\n",
                     content);
}

char *collectd_one_bus(const char *link, const char *content) {
  return collectd_plugin(collectd_bus("bus", link, content));
}
