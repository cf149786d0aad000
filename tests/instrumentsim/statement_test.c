#include "rig.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PLANT "line bus pty; instrument kiln htceramic 12; instrument p plain 1"

static bool load(struct sim *sim, const char *text, size_t length,
                 struct error *error) {
  char path[] = "/tmp/instrumentsim-test-XXXXXX";
  int fd = mkstemp(path);
  assert_int_equal(write(fd, text, length), length);
  close(fd);
  bool loaded = sim_load(sim, path, error);
  unlink(path);
  return loaded;
}

static void assert_mentions(const struct error *error, const char *words) {
  assert_int_equal(error->kind, ERROR_INPUT);
  if (!strstr(error->message, words))
    fail_msg("\"%s\" lacks \"%s\"", error->message, words);
}

static void mistakes_name_their_cause(void **state) {
  static const char *const cases[][2] = {
      {"sett kiln 1 1", "unknown statement \"sett\"; did you mean \"set\"?"},
      {"set klin 1 1", "did you mean \"kiln\"?"},
      {"set kiln holdin 1 1", "did you mean \"holding\"?"},
      {"set kiln 1 flaot32 1", "did you mean \"float32\"?"},
      {"set kiln 1", "the value is missing"},
      {"set kiln 1 65536", "from -32768 to 65535, not 65536"},
      {"set kiln 1 1.5", "whole number"},
      {"set kiln 65535 float32 1", "past address 65535"},
      {"set p coil 1 2", "from 0 to 1"},
      {"set kiln 200 channel 1", "not the status word"},
      {"set kiln 1 ramp 1 2 0", "period"},
      {"set kiln 1 \"2", "quote is not closed"},
      {"unset kiln 9-8", "last address"},
      {"instrument x htceramik 3", "did you mean \"htceramic\"?"},
      {"instrument KILN ht40a 3", "is taken"},
      {"instrument x ht40a 12", "\"kiln\" has address 12"},
      {"instrument x ht40a 3 blnk", "did you mean \"blank\"?"},
      {"line x tcp 70000", "port"},
      {"line x pty /x parity evn", "did you mean \"even\"?"},
      {"clock kiln 2026-02-30T10:00", "is not a time"},
      {"clock p 2026-02-03T10:00", "has no clock"},
      {"logger kiln erase now", "one word too many"},
      {"fault kiln laet 1", "did you mean \"late\"?"},
      {"fault kiln closed", "needs a line"},
      {"fault bus half-open", "needs a tcp"},
      {"fault kiln wrong-transaction", "needs a tcp"},
      {"fault kiln stray 1 2 3 4 5 6 7 8 9", "at most 8"},
      {"fault kiln slow 2 1", "below the shortest"},
      {"at 5 set klin 1 1", "did you mean \"kiln\"?"},
      {"at 5", "the statement is missing"},
      {"at 5 instrument x plain 9", "cannot be made later"},
      {"every 0 forget", "at least 0.001"}};
  struct rig *rig = rig_start(state, PLANT);
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
    struct error error;
    assert_false(sim_apply(rig->sim, &error, "%s", cases[i][0]));
    assert_mentions(&error, cases[i][1]);
  }
  assert_holding(rig, "kiln", 1, 0);
}

static void files_are_refused_with_the_place(void **state) {
  static const char *const cases[][2] = {
      {"", "starts with \"instrumentsim 1\""},
      {"# note\nset kiln 1 1", ":2: a simulator file starts with"},
      {"instrumentsim 2", ":1: format version 2 is newer"},
      {"instrumentsim 1\r\n\r\nforget; forget # a;b\r\nmend klin",
       ":4: unknown"}};
  struct rig *rig = rig_start(state, PLANT);
  struct error error;
  for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
    assert_false(load(rig->sim, cases[i][0], strlen(cases[i][0]), &error));
    assert_mentions(&error, "/tmp/instrumentsim-test-");
    assert_mentions(&error, cases[i][1]);
  }
  assert_false(load(rig->sim, "\xFF\xFEi\0n\0", 6, &error));
  assert_mentions(&error, "UTF-16");
  assert_false(sim_load(rig->sim, TEST_SOURCE_DIR "/absent.sim", &error));
  assert_mentions(&error, "absent.sim: No such file");
  assert_false(sim_apply(rig->sim, &error, "set kiln 1 %09000d", 1));
  assert_mentions(&error, "at most 300 words and 8191 bytes");
}

static void a_file_loads_as_people_save_it(void **state) {
  static const char text[] =
      "\xEF\xBB\xBFInstrumentSim 1\r\n\tINSTRUMENT \"big kiln\" "
      "HT40A 0x03  \r\n Set \"Big Kiln\" Holding 0020 -22001 # broken\r\n";
  struct rig *rig = rig_start(state, PLANT);
  struct error error;
  assert_true(load(rig->sim, text, strlen(text), &error));
  assert_reply(rig, "03 03 00 14 00 01", "03 03 02 AA 0F");
}

static void each_type_has_its_words(void **state) {
  struct rig *rig =
      rig_start(state, PLANT
                "; instrument low plain 2 word-order low-first;"
                "set p 0 int32 -2; set p 2 float64 123.456; set p 6 bytes 1 -1;"
                "set p 7 float32 -inf; set low 0 int64 0x100020003; set low 4 "
                "float32 550");
  assert_reply(
      rig, "01 03 00 00 00 09",
      "01 03 12 FF FF FF FE 40 5E DD 2F 1A 9F BE 77 01 FF FF 80 00 00");
  assert_reply(rig, "02 03 00 00 00 06",
               "02 03 0C 00 03 00 02 00 01 00 00 80 00 44 09");
  rig_apply(rig, "unset p 3-4");
  assert_reply(rig, "01 03 00 04 00 01", "01 83 02");
}

static void values_change_over_time(void **state) {
  struct rig *rig = rig_start(
      state, PLANT "; set p 0 ramp 100 200 10; set p 1 ramp 0 100 10 repeat;"
                   "set p 2 sine 500 100 20; set p 3 time 10 7000 100; at 8 "
                   "set p 4 ramp 0 100 100;"
                   "every 4 set p 5 ramp 0 4 4");
  rig_wait(rig, 5000000);
  static const int at_5[] = {150, 50, 600, 7050, -1, 1};
  for (unsigned i = 0; i < ARRAY_SIZE(at_5); i++)
    assert_holding(rig, "p", i, at_5[i]);
  rig_wait(rig, 10000000);
  static const int at_15[] = {200, 50, 400, 7050, 7, 3};
  for (unsigned i = 0; i < ARRAY_SIZE(at_15); i++)
    assert_holding(rig, "p", i, at_15[i]);
  rig_apply(rig, "set p 1 9");
  rig_ask(rig, "01 06 00 02 00 08");
  rig_wait(rig, 1000000);
  assert_reply(rig, "01 03 00 01 00 02", "01 03 04 00 09 00 08");
}

static void a_dump_replays_as_it_was_taken(void **state) {
  struct rig *rig =
      rig_start(state, "line bus pty\n"
                       "instrument kiln htceramic 12 blank\n"
                       "set kiln input 20 0x00EA\n"
                       "set kiln holding 500 2026 3 28 14 59\n"
                       "fault kiln exception 4 reads address 50-52\n"
                       "logger kiln record 0 1 -2 3 26 3 28 14 10\n"
                       "instrument rec ecograph-t 1 blank\n"
                       "set rec holding 200 0x0080 0x42A4 0xF1DE\n"
                       "set rec holding 5200 0x0001 0 0 0 0\n");
  rig_wait(rig, 600000000);
  assert_reply(rig, "0C 03 00 14 00 02", "0C 03 04 00 EA 83 00");
  assert_reply(rig, "0C 03 01 F7 00 02", "0C 03 04 00 0E 00 3B");
  assert_reply(rig, "0C 03 00 33 00 01", "0C 83 04");
  assert_reply(rig, "0C 03 27 10 00 08",
               "0C 03 10 00 01 FF FE 00 03 00 1A 00 03 00 1C 00 0E 00 0A");
  assert_reply(rig, "01 03 00 C8 00 03", "01 03 06 00 80 42 A4 F1 DE");
  assert_reply(rig, "01 03 00 CB 00 03", "01 83 02");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      RIG_TEST(mistakes_name_their_cause),
      RIG_TEST(files_are_refused_with_the_place),
      RIG_TEST(a_file_loads_as_people_save_it),
      RIG_TEST(each_type_has_its_words),
      RIG_TEST(values_change_over_time),
      RIG_TEST(a_dump_replays_as_it_was_taken),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
