/* What the loader makes of profiles that are right. */
#include "tests/model/loading.h"

#include <math.h>

static void fills_in_the_defaults(void **state) {
  (void)state;
  const struct profile *profile = load("points: [{name: A, address: 0012}]");
  assert_string_equal(profile->name, "t");
  assert_memory_equal(profile->max_read, ((unsigned[]){2000, 2000, 125, 125}),
                      sizeof(profile->max_read));
  assert_int_equal(profile->max_write, 123);
  assert_true(profile->write_single && profile->write_multiple);
  assert_false(profile->read_holes || profile->has_undefined ||
               profile->parity);
  const struct point *a = point_of(profile, "A");
  assert_string_equal(a->name, "a");
  assert_string_equal(a->type, "gauge");
  assert_string_equal(a->unit, "");
  assert_true(a->table == TABLE_HOLDING && a->address == 12);
  assert_true(a->class == CLASS_LIVE && a->encoding == ENCODING_UINT16);
  assert_true(a->scale == 1 && a->shift == 0 && a->record_word == -1);
  assert_true(a->min.number == -INFINITY && a->max.number == INFINITY);
  assert_false(a->writable || a->has_quality || a->outside);
}

static void reads_the_models_keys(void **state) {
  (void)state;
  const struct profile *profile =
      load("Vendor: HT\nlimits: {read: 32, read_bits: 8, write: 1}\n"
           "read_holes: yes\nundefined: -32000\nwrite_functions: single\n"
           "gap_ms: 4.5\nbaudrate: 9600\nparity: Odd\n"
           "datalog: {address: 10000, records: 500}\n"
           "checks: [{address: 41, count: 2, expect: absent},\n"
           "  {table: input, address: 0x7538, equals: 0x16}]\n"
           "clock: {year: c1, month: c2, day: c3, hour: c4, minute: c5}\n"
           "points: [{name: 'c{n}', count: 5, address: 0},\n"
           "  {name: logged, address: 10000, record_word: 7, scale: dEC1}]");
  assert_true(profile->vendor == VENDOR_HT && profile->read_holes);
  assert_memory_equal(profile->max_read, ((unsigned[]){8, 8, 32, 32}),
                      sizeof(profile->max_read));
  assert_true(profile->has_undefined && profile->undefined == 0x8300);
  assert_true(profile->write_single && !profile->write_multiple);
  assert_true(profile->gap_us == 4500 && profile->baudrate == 9600);
  assert_int_equal(profile->parity, 'O');
  assert_true(profile->datalog_address == 10000 &&
              profile->datalog_records == 500);
  const struct model_check *checks = profile->checks;
  assert_true(checks[0].kind == CHECK_ABSENT && checks[0].count == 2);
  assert_true(checks[1].kind == CHECK_EQUALS && checks[1].value == 22);
  assert_string_equal(profile->clock[CLOCK_FIELD_MINUTE]->name, "c5");
  assert_null(profile->clock[CLOCK_FIELD_SECOND]);
  assert_true(point_of(profile, "logged")->vendor_scale);
  assert_false(point_is_readable(point_of(profile, "logged")));
}

static void repeats_points(void **state) {
  (void)state;
  const struct profile *profile =
      load("vendor: apoelmos\npoints:\n"
           "- {name: 'f{n}', address: 0, count: 2, encoding: float64}\n"
           "- {name: 'b{n}', address: 10, count: 3, from: 0, bit: 4}\n"
           "- {name: 'w{n}', address: 11, count: 2, stride: 2, bit: 4}\n"
           "- {name: 'c{n}', address: 0, count: 3, table: coil}\n"
           "- {name: '{d}', address: 20, each: [mon, tue], index: d}\n"
           "- {encoding: uint8, points: [\n"
           "  {name: 'h{n}', address: 30, count: 3, byte: high},\n"
           "  {name: 's{n}', address: 40, count: 2, byte: second}]}");
  static const struct {
    const char *name;
    uint16_t address;
    enum byte_place byte;
    uint8_t bit;
  } rows[] = {{"f2", 4, BYTE_NONE, 0},   {"b2", 10, BYTE_NONE, 6},
              {"w2", 13, BYTE_NONE, 4},  {"c3", 2, BYTE_NONE, 0},
              {"tue", 21, BYTE_NONE, 0}, {"h2", 30, BYTE_LOW, 0},
              {"h3", 31, BYTE_HIGH, 0},  {"s2", 41, BYTE_FIRST, 0}};
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    const struct point *point = point_of(profile, rows[i].name);
    assert_int_equal(point->address, rows[i].address);
    assert_int_equal(point->byte, rows[i].byte);
    assert_int_equal(point->bit, rows[i].bit);
  }
  assert_string_equal(profile->by_address[0]->name, "c1");
  assert_string_equal(profile->by_address[3]->name, "f1");
}

static void nests_blocks(void **state) {
  (void)state;
  const struct profile *profile = load(
      "points:\n"
      "- {address: 2000, count: 20, stride: 150, index: p, class: setting,\n"
      "   group: 'program{p}', points: [\n"
      "  {name: 'p{p}_s1', address: 1},\n"
      "  {count: 14, from: 2, stride: 10, address: 10, index: s, points: [\n"
      "    {name: 'p{p}_s{s}', address: 1, range: ['p{p}_s{s-1}', 99],\n"
      "     codes: {0: 'off{s}'}}]}]}");
  const struct point *last = point_of(profile, "p20_s15");
  assert_int_equal(profile->point_count, 300);
  assert_int_equal(last->address, 4991);
  assert_string_equal(last->group, "program20");
  assert_string_equal(last->min.point->name, "p20_s14");
  assert_string_equal(last->codes[0].name, "off15");
  assert_true(last->writable && last->max.number == 99 && !last->codes_only);
}

static void passes_over_defaults_that_do_not_apply(void **state) {
  (void)state;
  const struct profile *profile = load(
      "defaults: {encoding: float32, order: low-first, byte: high, scale: 2,\n"
      "  valid_if: ok, writable: true, optional: true}\n"
      "points: [{name: f, address: 0}, {name: ok, address: 2, bit: 1},\n"
      "  {name: d, table: discrete, address: 0},\n"
      "  {name: s, class: setting, encoding: int16, address: 3}]");
  const struct point *f = point_of(profile, "f"), *ok = point_of(profile, "ok");
  const struct point *d = point_of(profile, "d"), *s = point_of(profile, "s");
  assert_true(f->order == ORDER_LOW_FIRST && f->byte == BYTE_NONE);
  assert_true(f->valid_if == ok && f->writable && f->optional && f->scale == 2);
  assert_true(ok->encoding == ENCODING_BIT && ok->byte == BYTE_HIGH);
  assert_true(ok->scale == 1 && !ok->valid_if && !ok->has_quality);
  assert_true(d->encoding == ENCODING_BIT && !d->writable && !d->byte);
  assert_string_equal(d->type, "bool");
  assert_true(s->order == ORDER_HIGH_FIRST && !s->optional && s->has_quality);
}

static void gives_faults_to_the_points_that_can_hold_them(void **state) {
  (void)state;
  const struct profile *profile = load(
      "faults: {-1: {meaning: general}, -32000: {meaning: undefined}}\n"
      "points: [{name: u, address: 0}, {name: i, address: 1, encoding: "
      "int16},\n"
      "  {name: t, address: 2, encoding: hours-minutes},\n"
      "  {name: c, address: 4, encoding: int16, class: command},\n"
      "  {name: own, address: 5, encoding: int8, byte: low,\n"
      "   alarm: {meaning: hot, severity: warning},\n"
      "   faults: {-1: {meaning: off, quality: absent, severity: none}}}]");
  const struct point *i = point_of(profile, "i"),
                     *own = point_of(profile, "own");
  assert_int_equal(point_of(profile, "u")->fault_count, 0);
  assert_int_equal(point_of(profile, "c")->fault_count, 0);
  assert_int_equal(point_of(profile, "t")->fault_count, 2);
  assert_true(i->fault_count == 2 && !i->has_quality);
  assert_true(i->faults[1].quality == QUALITY_BAD &&
              i->faults[1].severity == SEVERITY_FAILURE);
  assert_true(own->fault_count == 1 && own->has_quality);
  assert_true(own->faults[0].quality == QUALITY_ABSENT &&
              own->faults[0].severity == SEVERITY_NONE);
  assert_int_equal(own->alarm->severity, SEVERITY_WARNING);
}

static void keeps_code_names_as_text(void **state) {
  (void)state;
  const struct profile *profile =
      load("codes: {Switch: {0: off, 1: no, 0x10: 007}}\n"
           "points: [{name: 'a{n}', count: 2, address: 0, codes: switch}]");
  const struct point *a = point_of(profile, "a1");
  assert_true(a->codes_only);
  assert_ptr_equal(a->codes, point_of(profile, "a2")->codes);
  assert_string_equal(point_code_by_wire(a, 16)->name, "007");
  assert_int_equal(point_code_by_name(a, "NO")->wire, 1);
  assert_null(point_code_by_wire(a, 0.5));
  assert_null(point_code_by_name(a, "on"));
}

static void lists_commands(void **state) {
  (void)state;
  const struct profile *profile = load(
      "points: [{name: start, class: command, address: 60, range: [1, 20]},\n"
      "  {name: stop, class: command, address: 61, range: [7, 7]},\n"
      "  {name: save, class: command, table: coil, address: 60}]\n"
      "commands: [{name: move, request: [0x42], argument: [1, 247], moves: "
      "on},\n"
      "  {name: info, request: [0x43, 0], reply: counted, harmless: true}]");
  const struct command *c = profile->commands;
  assert_int_equal(profile->command_count, 5);
  assert_true(c[0].argument == ARGUMENT_NUMBER && c[0].min == 1 &&
              c[0].max == 20);
  assert_ptr_equal(c[0].point, point_of(profile, "start"));
  assert_true(c[1].argument == ARGUMENT_NONE && c[1].value == 7 &&
              c[2].value == 1);
  assert_true(c[3].argument == ARGUMENT_ADDRESS && !c[3].point &&
              !c[3].harmless);
  assert_true(c[4].reply == REPLY_COUNTED && c[4].harmless &&
              c[4].request_length == 2);
  assert_memory_equal(c[4].request, "\x43", 2);
  struct error error;
  assert_ptr_equal(profile_command(profile, "STOP", NULL), &c[1]);
  assert_null(profile_command(profile, "strat", &error));
  assert_contains(error.message, "did you mean \"start\"");
}

static void takes_20000_points_and_no_more(void **state) {
  (void)state;
  const char *body = "points:\n- {name: 'p{n}', address: 0, count: 20000}\n";
  const struct profile *profile = load(body);
  for (size_t i = 0; i < 20000; i++)
    assert_int_equal(point_of(profile, profile->points[i].name)->address, i);
  assert_refused(test_format("%s- {name: x, address: 0}", body),
                 "t.yaml:4: more than 20000 points");
}

static void loads_the_example(void **state) {
  (void)state;
  struct catalog *catalog = new_catalog();
  struct error error;
  assert_true(
      catalog_add_folder(catalog, TEST_SOURCE_DIR "/conf.d/profiles", &error));
  const struct profile *profile =
      loaded(catalog_get(catalog, "room-sensor", &error), &error);
  const struct point *room = point_of(profile, "room");
  assert_true(room->scale == 0.1 && room->faults[0].wire == -32768);
  assert_string_equal(room->unit, "°C");
  assert_string_equal(point_of(profile, "window2")->description,
                      "Window 2 is open");
  assert_true(point_of(profile, "pressure")->has_quality);
  assert_true(point_of(profile, "fan_mode")->writable);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(fills_in_the_defaults),
      TEST(reads_the_models_keys),
      TEST(repeats_points),
      TEST(nests_blocks),
      TEST(passes_over_defaults_that_do_not_apply),
      TEST(gives_faults_to_the_points_that_can_hold_them),
      TEST(keeps_code_names_as_text),
      TEST(lists_commands),
      TEST(takes_20000_points_and_no_more),
      TEST(loads_the_example),
  };
  return RUN_TESTS(tests);
}
