/* .ci/layers on a copy of the sources, with one mistake put in. */
#include "tests/support/support.h"

static const struct row {
  const char *name, *file, *text, *complaint;
} rows[] = {
    {"an upward include", "lib/bus/new.c", "#include \"instrument/poll.h\"\n",
     "lib/bus/new.c:1: bus may not include instrument/poll.h"},
    {"one from a folder within a layer", "lib/model/loader/new.h",
     "\n # include \"device/device.h\"\n", "new.h:2: model may not include"},
    {"modbus taking from vendors", "lib/modbus/new.c",
     "#include \"vendors/vendor.h\"\n", "modbus may not include"},
    {"vendors taking from modbus", "lib/vendors/new.c",
     "#include \"modbus/pdu.h\"\n", "vendors may not include"},
    {"a way round by two dots", "lib/base/new.c",
     "#include \"base/../bus/bus.h\"\n", "does not start with a folder"},
    {"the library taking from a plugin", "lib/control/new.c",
     "#include \"plugins/options.h\"\n", "does not start with a folder"},
    {"the simulator taking a coding", "tools/instrumentsim/new.c",
     "#include \"model/coding.h\"\n", "the simulator may take only base"},
    {"a folder that is no layer", "lib/misc/new.c", "", "lib/misc is no layer"},
};

static void copy_sources(void) {
  assert_status(RUN("cp", "-r", "--no-preserve=mode", TEST_SOURCE_DIR "/lib",
                    TEST_SOURCE_DIR "/tools", scratch_folder()),
                0);
}

static struct ending check(void) {
  return RUN("bash", TEST_SOURCE_DIR "/.ci/layers", scratch_folder());
}

static void assert_refused(const char *complaint) {
  struct ending ending = check();
  assert_status(ending, 1);
  assert_contains(ending.out, complaint);
}

static void refuses(void **state) {
  const struct row *row = *state;
  copy_sources();
  scratch_write(row->file, row->text);
  assert_refused(row->complaint);
}

static void passes_until_a_folder_grows_too_large(void **state) {
  (void)state;
  copy_sources();
  assert_status(check(), 0);
  assert_status(RUN("sh", "-c", "cat lib/*/*.c >all && mv all lib/bus/all.c"),
                0);
  assert_refused("lib/bus has");
}

int main(void) {
  static struct test_table table;
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
    test_table_add(&table, "refuses", rows[i].name, refuses, &rows[i]);
  test_table_add(&table, "passes", "until a folder grows too large",
                 passes_until_a_folder_grows_too_large, NULL);
  return test_table_run(&table);
}
