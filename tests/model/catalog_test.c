#include "tests/model/loading.h"

#include "model/profile_source.h"

#define ONE_POINT "points: [{name: a, address: 1}]\n"

static struct catalog *with_scratch(void) {
  struct catalog *catalog = new_catalog();
  struct error error;
  if (!catalog_add_folder(catalog, scratch_folder(), &error))
    test_fail("%s", error.message);
  return catalog;
}

static const struct profile *get(struct catalog *catalog, const char *model) {
  struct error error;
  return loaded(catalog_get(catalog, model, &error), &error);
}

static void assert_not_got(const char *model, const char *part) {
  struct error error;
  assert_null(catalog_get(with_scratch(), model, &error));
  assert_contains(error.message, part);
}

static void has_the_twelve_models(void **state) {
  (void)state;
  struct catalog *catalog = new_catalog();
  assert_int_equal(catalog_count(catalog), 12);
  assert_string_equal(catalog_name(catalog, 0), "apoelmos-ap21");
  assert_string_equal(catalog_name(catalog, 11), "il-rg-1");
  for (size_t i = 0; i < 12; i++)
    assert_string_equal(get(catalog, catalog_name(catalog, i))->origin,
                        "built-in");
  assert_ptr_equal(get(catalog, "HtCeramic"), get(catalog, "htceramic"));
  assert_not_got("htceramik", "did you mean \"htceramic\"");
  assert_not_got("_ht", "unknown model");
}

static void embeds_the_files_unchanged(void **state) {
  (void)state;
  assert_non_null(built_in_sources[0].name);
  for (const struct source *each = built_in_sources; each->name; each++) {
    const char *text = file_read(
        test_format(TEST_SOURCE_DIR "/lib/profiles/%s.yaml", each->name));
    assert_int_equal(each->length, strlen(text));
    assert_memory_equal(each->text, text, each->length);
  }
}

static void adds_a_folders_models(void **state) {
  (void)state;
  const char *path = write_profile("Mine.YML", ONE_POINT);
  write_profile("ht40a.yaml", ONE_POINT);
  scratch_write("._mine.yaml", "not a profile");
  scratch_write("mine.yaml~", "not a profile");
  struct catalog *catalog = with_scratch();
  assert_int_equal(catalog_count(catalog), 13);
  assert_string_equal(catalog_name(catalog, 12), "mine");
  assert_string_equal(get(catalog, "MINE")->origin, path);
  assert_int_equal(get(catalog, "ht40a")->point_count, 1);
  struct error error;
  assert_true(catalog_add_folder(catalog, test_format("%s/.", scratch_folder()),
                                 &error));
  assert_int_equal(catalog_count(catalog), 13);
}

static void refuses_a_folder_whole(void **state) {
  (void)state;
  struct catalog *catalog = new_catalog();
  get(catalog, "ht40a");
  write_profile("two/a.yaml", ONE_POINT);
  write_profile("two/A.yml", ONE_POINT);
  write_profile("late/_a.yaml", ONE_POINT);
  write_profile("late/_ht.yaml", ONE_POINT);
  write_profile("first/b.yaml", ONE_POINT);
  write_profile("second/b.yaml", ONE_POINT);
  struct error error;
  assert_true(catalog_add_folder(catalog, scratch_path("first"), &error));
  static const char *const rows[][2] = {{"two", "two files give \"a\""},
                                        {"second", "two files give \"b\""},
                                        {"late", "already in use"},
                                        {"none", "No such file"}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    assert_false(catalog_add_folder(catalog, scratch_path(rows[i][0]), &error));
    assert_contains(error.message, rows[i][1]);
  }
  assert_int_equal(catalog_count(catalog), 13);
}

static void corrects_one_point_of_a_built_in_model(void **state) {
  (void)state;
  write_profile(
      "ht40a.yaml",
      "include: ht40a\npoints:\n- {name: measured, address: 20, scale: 0.5}");
  const struct profile *stock = get(new_catalog(), "ht40a");
  const struct profile *mine = get(with_scratch(), "ht40a");
  assert_int_equal(mine->point_count, stock->point_count);
  assert_int_equal(point_of(mine, "measured") - mine->points,
                   point_of(stock, "measured") - stock->points);
  assert_true(point_of(mine, "measured")->scale == 0.5);
  assert_true(mine->vendor == VENDOR_HT && mine->gap_us == 50000);
}

static void a_users_part_reaches_built_in_models(void **state) {
  (void)state;
  write_profile("_ht.yaml", "include: _ht\ngap_ms: 80");
  assert_int_equal(get(with_scratch(), "ht40b")->gap_us, 80000);
}

static void includes_add_up_and_replace(void **state) {
  (void)state;
  write_profile("_base.yaml",
                "gap_ms: 1\nbaudrate: 300\ndefaults: {scale: 2}\n"
                "codes: {c: {0: old}}\ncommands: [{name: x, request: [1]}]\n"
                "points: [{name: a, address: 1, codes: c}]");
  write_profile("_left.yaml", "include: _base\ngap_ms: 2");
  write_profile("_right.yaml", "include: _base\ncodes: {c: {0: new}}");
  write_profile("top.yaml", "include: [_left, _RIGHT]\n"
                            "commands: [{name: x, request: [2]}]\n"
                            "points: [{name: b, address: 2}]");
  const struct profile *top = get(with_scratch(), "top");
  assert_true(top->gap_us == 2000 && top->baudrate == 300);
  assert_true(top->point_count == 2 && top->points[0].scale == 2 &&
              top->points[1].scale == 1);
  assert_string_equal(top->points[0].codes[0].name, "new");
  assert_true(top->command_count == 1 && top->commands[0].request[0] == 2);
}

static void places_parts_found_beside_a_file(void **state) {
  (void)state;
  write_profile("_loop.yaml",
                "defaults: {unit: K, scale: 2}\ncodes: {c: {0: off}}\n"
                "points: [{name: 'gain{n}', address: 1}]");
  const char *path = write_profile(
      "m.txt",
      "defaults: {unit: V, class: setting}\n"
      "points: [{name: a, address: 0, codes: c},\n"
      "  {part: _loop, address: 0x10, count: 2, stride: 8, scale: 3}]");
  struct catalog *catalog = new_catalog();
  struct error error;
  const struct point *gain = point_of(
      loaded(catalog_load_file(catalog, path, &error), &error), "gain2");
  assert_true(gain->address == 25 && gain->scale == 3 && gain->writable);
  assert_string_equal(gain->unit, "K");
  assert_int_equal(catalog_count(catalog), 12);
}

static void refuses_includes_that_clash_or_circle(void **state) {
  (void)state;
  write_profile("one.yaml", ONE_POINT);
  write_profile("other.yaml", ONE_POINT);
  write_profile("both.yaml", "include: [one, other]");
  assert_not_got("both",
                 "other.yaml:2: the name \"a\" is used twice, first at");
  write_profile("idle.yaml", "include: one\ndefaults: {scale: 2}");
  assert_not_got("idle", "idle.yaml:3: \"defaults\" hold for this file's own");
  write_profile("ping.yaml", "include: pong");
  write_profile("pong.yaml", "points: [{part: ping}]");
  assert_not_got("ping", "pong.yaml:2: \"ping\" leads back");
}

static void limits_includes(void **state) {
  (void)state;
  write_profile("deep0.yaml", ONE_POINT);
  for (int i = 1; i <= 9; i++)
    write_profile(test_format("deep%d.yaml", i),
                  test_format("include: deep%d", i - 1));
  get(with_scratch(), "deep8");
  assert_not_got("deep9", "more than 8 deep");
  write_profile("short.yaml", "include: [deep4, deep8]");
  assert_not_got("short", "more than 8 deep");

  const char *names = "deep0";
  for (int i = 1; i < 64; i++) {
    write_profile(test_format("_%d.yaml", i), "");
    names = test_format("%s, _%d", names, i);
  }
  write_profile("wide.yaml", test_format("include: [%s]", names));
  write_profile("wider.yaml", "include: wide");
  get(with_scratch(), "wide");
  assert_not_got("wider", "more than 64 includes");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(has_the_twelve_models),
      TEST(embeds_the_files_unchanged),
      TEST(adds_a_folders_models),
      TEST(refuses_a_folder_whole),
      TEST(corrects_one_point_of_a_built_in_model),
      TEST(a_users_part_reaches_built_in_models),
      TEST(includes_add_up_and_replace),
      TEST(places_parts_found_beside_a_file),
      TEST(refuses_includes_that_clash_or_circle),
      TEST(limits_includes),
  };
  return RUN_TESTS(tests);
}
