/* The command line, the help, the man page and the completion. */
#include "tests/instrumentctl/tool.h"

#include <string.h>

#define COMMANDS                                                               \
  "scan", "identify", "raw", "program", "firings", "read", "write", "run",     \
      "clock", "datalog", "backup", "diff", "restore", "dump", "status",       \
      "models", "points", "plan", "check", "dashboard"
#define KILN "--device none --address 1 --model htceramic"

static void refuses_wrong_usage_with_the_cause(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"", "no command"},
      {"raed", "did you mean \"read\""},
      {"read --adress 1", "did you mean --address"},
      {"--formt json models", "did you mean --format"},
      {"models --device x", "models does not take --device"},
      {"models --format xml", "--format"},
      {"models --format", "--format needs a value"},
      {"models --format csv --format json", "given twice"},
      {"models --profile-dir missing", "missing"},
      {"models extra", "one argument too many"},
      {"points", "needs MODEL"},
      {"points htceramik", "did you mean \"htceramic\""},
      {"read", "which instrument?"},
      {"read --device none --address 1", "--model is missing"},
      {"read --device none --model ht40a", "--address is missing"},
      {"read --device none --model ht40a --address 0", "--address"},
      {"read --device none --model ht40a --address 256", "0 to 255"},
      {"read --device none --model ht40a --address 1.5", "whole number"},
      {"read --instrument k --socket none --model ht40a", "does not go with"},
      {"read " KILN " --socket none", "--socket needs --instrument"},
      {"read " KILN " --port 1", "--port does not go with --device"},
      {"read " KILN " --framing tcp", "does not go with --device"},
      {"read " KILN " --parity evn", "\"even\""},
      {"read " KILN " --precision 32", "--precision does not apply"},
      {"read " KILN " --word-order low-first", "--word-order"},
      {"read " KILN " --timeout 0", "--timeout"},
      {"read " KILN " --watch=1", "takes no value"},
      {"read " KILN " --count 0", "--count"},
      {"read " KILN " mesured", "did you mean \"measured\""},
      {"read " KILN " mesure*", "did you mean \"measured\""},
      {"read " KILN " start", "is a command"},
      {"read " KILN " logged_measured", "datalog"},
      {"run " KILN " strat", "did you mean \"start\""},
      {"run " KILN " start -y", "from 1 to 20"},
      {"run " KILN " start 21 -y", "from 1 to 20"},
      {"run " KILN " stop 1 -y", "takes no argument"},
      {"clock " KILN " 2027-01-01", "needs --set"},
      {"clock " KILN " --time-zone Europe/Prag", "Europe/Prague"},
      {"clock --device none --address 1 --model ht40a", "clock"},
      {"datalog " KILN " --since 2027-02-30", "--since"},
      {"datalog --device none --address 1 --model ht40a", "logger"},
      {"scan", "which line?"},
      {"scan --device none --addresses 0-5", "--addresses"},
      {"scan --device none --addresses 9-5", "--addresses"},
      {"scan --device none --addresses 1,248", "--addresses"},
      {"scan --device none --config --format csv", "does not go with"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    tool_refuses(2, rows[i][1], "%s", rows[i][0]);
}

static void a_missing_port_or_socket_is_a_failure(void **state) {
  (void)state;
  tool_refuses(1, "none: cannot open", "read " KILN);
  tool_refuses(1, "none: cannot open", "scan --device none --search");
  tool_refuses(1, "--socket", "status --socket none");
}

static void flags_may_come_anywhere(void **state) {
  (void)state;
  const char *expected = tool_output("points ht40a --format csv");
  assert_contains(expected, "\nmeasured,holding,20,live,°C,temperature,");
  assert_string_equal(tool_output("--format csv points HT40A"), expected);
  assert_string_equal(tool_output("points --format=CSV -- ht40a"), expected);
}

static void lost_output_is_an_error(void **state) {
  (void)state;
  const char *const *scripts =
      WORDS("\"$0\" models >/dev/full", "\"$0\" --help >/dev/full",
            "\"$0\" models >&-");
  const char *program = INSTRUMENTCTL;
  for (; *scripts; scripts++) {
    struct ending ending = RUN("sh", "-c", *scripts, program);
    assert_status(ending, 1);
    assert_contains(ending.err, "cannot write the output");
  }
}

static char *read_man_page(void) {
  char *page =
      file_read(TEST_SOURCE_DIR "/tools/instrumentctl/instrumentctl.1");
  char *out = page;
  for (const char *in = page; *in; in++)
    if (in[0] != '\\' || in[1] != '-')
      *out++ = *in;
  *out = '\0';
  return page;
}

static void help_and_man_page_cover_every_command_and_flag(void **state) {
  (void)state;
  const char *overview = tool_output("--help"), *page = read_man_page();
  assert_contains(tool_output("--version"), INSTRUMENT_VERSION);
  for (const char *const *name = WORDS(COMMANDS); *name; name++) {
    assert_contains(overview, test_format("\n  %s ", *name));
    assert_contains(page, test_format("\n.SS %s", *name));
    const char *help = tool_output("%s --help", *name);
    assert_string_equal(tool_output("help %s", *name), help);
    assert_contains(help, test_format("Examples:\n  instrumentctl %s", *name));
    assert_contains(help, "Flags:\n  --");
    assert_in_range(widest_line(help), 40, 80);
    for (const char *at = strstr(help, "Flags:");
         (at = strstr(at, "\n  --"));) {
      at += 3;
      assert_contains(page, test_format("%.*s", (int)strcspn(at, " \n"), at));
    }
  }
}

/* `words` is shell text, whose last word is being completed. */
static const char *complete(const char *words) {
  const char *program = INSTRUMENTCTL;
  struct ending ending =
      RUN("bash", "-c",
          test_format(
              ". '%s/tools/instrumentctl/completion/instrumentctl'; "
              "COMP_WORDS=(\"$0\" %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
              "_instrumentctl; printf %%s \"${COMPREPLY[*]}\"",
              TEST_SOURCE_DIR, words),
          program);
  assert_status(ending, 0);
  assert_string_equal(ending.err, "");
  return ending.out;
}

static void completes_commands_flags_models_and_points(void **state) {
  (void)state;
  static const char *const rows[][2] = {
      {"re", "read restore"},
      {"--format json pl", "plan"},
      {"scan --se", "--search"},
      {"read --parity ''", "none even odd"},
      {"read --format = j", "json"},
      {"read --model ht4", "ht40a ht40b ht40t"},
      {"points il", "il-rg-1"},
      {"read --watch --model il-rg-1 ref", "refrigerant refrigerant_adc"},
      {"write --model = il-rg-1 relay1", "relay1_mode= relay1_rest="},
      {"run --model htceramic st", "start stop"},
      {"plan ht40a mea", "measured"},
      {"raw --address 1 h", "holding"},
      {"raw holding h", ""},
      {"dashboard --backend ''", "prometheus influxdb graphite"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    assert_string_equal(complete(rows[i][0]), rows[i][1]);
}

static void
completion_and_man_page_have_just_the_flags_of_the_help(void **state) {
  (void)state;
  const char *all = " --version ";
  for (const char *const *name = WORDS(COMMANDS); *name; name++) {
    const char *flags = "";
    for (const char *at = strstr(tool_output("%s --help", *name), "Flags:");
         (at = strstr(at, "\n  --"));) {
      at += 3;
      flags = test_format("%s %.*s", flags, (int)strcspn(at, " \n"), at);
    }
    assert_string_equal(
        test_format(" %s", complete(test_format("%s --", *name))), flags);
    all = test_format("%s%s ", all, flags);
  }
  const char *listed = "";
  for (const char *at = read_man_page(); (at = strstr(at, "--"));) {
    size_t length = strspn(at, "-abcdefghijklmnopqrstuvwxyz");
    const char *flag = test_format(" %.*s ", (int)length, at);
    assert_contains(all, flag);
    listed = test_format("%s%s", listed, flag);
    at += length;
  }
  for (const char *at = all; (at = strstr(at, " --")); at++)
    assert_contains(listed,
                    test_format(" %.*s ", (int)strcspn(at + 1, " "), at + 1));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(refuses_wrong_usage_with_the_cause),
      TEST(a_missing_port_or_socket_is_a_failure),
      TEST(flags_may_come_anywhere),
      TEST(lost_output_is_an_error),
      TEST(help_and_man_page_cover_every_command_and_flag),
      TEST(completes_commands_flags_models_and_points),
      TEST(completion_and_man_page_have_just_the_flags_of_the_help),
  };
  return RUN_TESTS(tests);
}
