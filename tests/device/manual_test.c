/* The example exchanges of the vendors' manuals, byte for byte. A float32 is
 * expected as its shortest decimal. */
#include "device/write.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <stdlib.h>
#include <string.h>

struct example {
  const char *model;
  int precision;
  const char *request, *reply;
  const char *points[3];
  double values[3];
};

static const struct example reads[] = {
    {"floats",
     0,
     "09 03 00 31 00 04 14 8E",
     "09 03 08 19 99 43 48 4C CC 43 48 7E 8C",
     {"low1", "low2"},
     {200.09999, 200.29999}},
    {"floats",
     0,
     "09 04 00 31 00 04 A1 4E",
     "09 04 08 19 99 43 48 4C CC 43 48 CF 56",
     {"input1", "input2"},
     {200.09999, 200.29999}},
    {"floats",
     0,
     "01 03 10 17 00 01 30 CE",
     "01 03 02 12 34 B5 33",
     {"integer"},
     {4660}},
    {"floats",
     0,
     "01 03 00 35 00 02 D4 05",
     "01 03 04 44 09 80 00 5F 01",
     {"high"},
     {550}},
    {"htceramic",
     0,
     "0C 03 00 64 00 01 C4 C8",
     "0C 03 02 01 C8 95 83",
     {"setpoint1"},
     {45.6}},
    {"ht40a",
     0,
     "0C 03 00 64 00 01 C4 C8",
     "0C 03 02 01 C8 95 83",
     {"setpoint1"},
     {45.6}},
    {"ht40b",
     0,
     "0C 03 00 64 00 01 C4 C8",
     "0C 03 02 01 C8 95 83",
     {"setpoint1"},
     {45.6}},
    {"ht40t",
     0,
     "0C 03 00 64 00 01 C4 C8",
     "0C 03 02 01 C8 95 83",
     {"setpoint1"},
     {45.6}},
    {"ecograph-t",
     0,
     "01 03 00 C8 00 03 84 35",
     "01 03 06 00 80 42 A4 F1 DE B0 F8",
     {"universal1"},
     {82.4724}},
    {"ecograph-t",
     64,
     "01 03 14 50 00 05 80 28",
     "01 03 0A 00 80 40 54 9E 3B C0 00 00 00 91 3E",
     {"universal1"},
     {82.47239685058594}},
    {"ecograph-t",
     0,
     "01 03 05 DC 00 03 C4 FD",
     "01 03 06 00 80 46 40 E6 B7 3E 21",
     {"math1"},
     {12345.679}},
    {"ecograph-t",
     64,
     "01 03 19 64 00 05 C3 4A",
     "01 03 0A 00 80 40 C8 1C D6 E6 31 F8 A1 A7 FD",
     {"math1"},
     {12345.6789}},
    {"ecograph-t",
     0,
     "01 03 07 08 00 01 04 BC",
     "01 03 02 00 03 F8 45",
     {"math1_state", "math2_state", "math3_state"},
     {1, 1, 0}},
    {"ecograph-t",
     0,
     "01 03 04 D8 00 01 05 01",
     "01 03 02 00 24 B8 5F",
     {"digital3", "digital6", "digital4"},
     {1, 1, 0}},
    {"ecograph-t",
     0,
     "01 03 04 B5 00 01 94 DC",
     "01 03 02 00 01 79 84",
     {"digital6_input"},
     {1}},
    {"ecograph-t",
     32,
     "01 03 05 23 00 03 F4 CD",
     "01 03 06 00 80 40 C9 99 9A 0F 6E",
     {"digital6_total"},
     {6.3}},
    {"ecograph-t",
     0,
     "01 03 18 B5 00 05 92 8F",
     "01 03 0A 00 80 40 19 33 33 39 80 00 00 C5 32",
     {"digital6_total"},
     {6.3000000938773155}},
    {"ecograph-t",
     32,
     "01 03 03 20 00 03 04 45",
     "01 03 06 00 80 46 CF 7A E6 A7 36",
     {"universal1_total"},
     {26557.45}},
    {"ecograph-t",
     0,
     "01 03 16 A8 00 05 00 61",
     "01 03 0A 00 80 40 E0 32 CB C0 E1 99 A9 C7 54",
     {"universal1_total"},
     {33174.367295074575}},
    {"ecograph-t",
     32,
     "01 03 06 A4 00 03 44 A0",
     "01 03 06 00 80 4B 29 85 F4 85 90",
     {"math1_total"},
     {11109876}},
    {"ecograph-t",
     0,
     "01 03 1A 2C 00 05 43 18",
     "01 03 0A 00 80 41 68 5F 26 35 2A FC 7E 83 06",
     {"math1_total"},
     {12777777.66149735}},
    {"ecograph-t",
     0,
     "01 03 0C 50 00 01 87 4B",
     "01 03 02 00 10 B9 88",
     {"relay5", "relay1"},
     {1, 0}},
    {"il-rg-1",
     0,
     "01 01 00 00 00 01 FD CA",
     "01 01 01 01 90 48",
     {"parity"},
     {1}},
    {"il-rg-1",
     0,
     "01 04 75 31 00 02 3A 08",
     "01 04 04 03 D4 01 4F FB 9C",
     {"refrigerant", "refrigerant_adc"},
     {980, 335}},
    {"il-rg-1",
     0,
     "01 03 9C 42 00 02 4A 4F",
     "01 03 04 00 02 00 00 5B F3",
     {"relay1_mode", "relay1_rest"},
     {2, 0}},
};

static const struct example writes[] = {
    {"floats",
     0,
     "08 06 00 17 16 01 F6 F7",
     "08 06 00 17 16 01 F6 F7",
     {"word"},
     {5633}},
    {"floats",
     0,
     "08 10 00 77 00 02 04 41 42 43 00 1E E9",
     "08 10 00 77 00 02 F1 4B",
     {"pair"},
     {0x41424300}},
    {"htceramic",
     0,
     "0C 06 00 64 01 C8 C9 0E",
     "0C 06 00 64 01 C8 C9 0E",
     {"setpoint1"},
     {45.6}},
    {"ht40b",
     0,
     "0C 06 00 64 01 C8 C9 0E",
     "0C 06 00 64 01 C8 C9 0E",
     {"setpoint1"},
     {45.6}},
    {"ecograph-t",
     0,
     "01 10 00 D7 00 03 06 00 80 42 F6 E9 79 28 15",
     "01 10 00 D7 00 03 30 30",
     {"universal6"},
     {123.456}},
    {"ecograph-t",
     64,
     "01 10 14 69 00 05 0A 00 80 40 5E DD 2F 1A 9F BE 77 67 56",
     "01 10 14 69 00 05 D5 E6",
     {"universal6"},
     {123.456}},
    {"ecograph-t",
     0,
     "01 10 04 D8 00 01 02 00 08 F0 8E",
     "01 10 04 D8 00 01 80 C2",
     {"digital_inputs"},
     {8}},
    {"ecograph-t",
     0,
     "01 10 04 B3 00 01 02 00 01 38 53",
     "01 10 04 B3 00 01 F1 1E",
     {"digital4"},
     {1}},
    {"il-rg-1",
     0,
     "01 06 9C 40 00 0A 26 49",
     "01 06 9C 40 00 0A 26 49",
     {"address"},
     {10}},
};

/* APOELMOS's examples use addresses that fit none of its six maps. */
static const char floats_profile[] =
    "format: 1\n"
    "points:\n"
    "  - {name: 'low{n}', address: 0x31, count: 2, encoding: float32, order: "
    "low-first}\n"
    "  - {name: 'input{n}', table: input, address: 0x31, count: 2, encoding: "
    "float32, order: low-first}\n"
    "  - {name: high, address: 0x35, encoding: float32}\n"
    "  - {name: integer, address: 0x1017}\n"
    "  - {name: word, class: setting, address: 0x17}\n"
    "  - {name: pair, class: setting, address: 0x77, encoding: uint32}\n";

struct bench {
  struct rig *rig;
  struct instrument *instrument;
  char wire[8192]; /* "> request< reply", again and again */
  bool sending;
};

static void trace(void *context, bool sent, const uint8_t *bytes,
                  size_t length) {
  struct bench *bench = context;
  if (sent || bench->sending)
    text_append(bench->wire, sizeof(bench->wire), sent ? ">" : "<");
  bench->sending = sent;
  for (size_t i = 0; i < length; i++)
    text_append(bench->wire, sizeof(bench->wire), " %02X", bytes[i]);
}

static unsigned byte_at(const char *frame, size_t index) {
  return (unsigned)strtoul(frame + 3 * index, NULL, 16);
}

static struct bench *set_up(const char *model, int precision,
                            const char *request) {
  struct bench *bench = test_allocate(sizeof(*bench));
  struct rig *rig = bench->rig = rig_new("pty");
  struct error error;
  bool plain = strcmp(model, "floats") == 0;
  int address = (int)byte_at(request, 0);
  simulator_apply(rig->sim, "instrument it %s %d", plain ? "plain" : model,
                  address);
  if (plain) {
    simulator_apply(rig->sim, "set it 0x17 0; set it 0x77 0 0");
    scratch_write("profiles/floats.yaml", floats_profile);
    assert_true(
        plant_add_profile_folder(rig->plant, scratch_path("profiles"), &error));
  }
  struct instrument_settings settings = rig_settings("it", model, address);
  settings.device.writable = true;
  settings.device.precision = precision;
  bench->instrument = rig_configure(rig, &settings);
  rig_prepare(rig);
  rig->bus->line.trace = trace;
  rig->bus->line.trace_context = bench;
  return bench;
}

static void assert_exchanged(const struct bench *bench, const char *request,
                             const char *reply) {
  assert_contains(bench->wire, test_format("> %s< %s", request, reply));
}

static void load_reply(struct sim *sim, const struct example *example) {
  unsigned function = byte_at(example->request, 1);
  unsigned address =
      byte_at(example->request, 2) << 8 | byte_at(example->request, 3);
  if (function == 1)
    simulator_apply(sim, "set it coil %u %u", address,
                    byte_at(example->reply, 3));
  for (unsigned i = 0; function != 1 && i < byte_at(example->request, 5); i++)
    simulator_apply(sim, "set it %s %u %u", function == 3 ? "holding" : "input",
                    address + i,
                    byte_at(example->reply, 3 + 2 * i) << 8 |
                        byte_at(example->reply, 4 + 2 * i));
}

static void check_read(const struct example *example) {
  struct bench *bench =
      set_up(example->model, example->precision, example->request);
  load_reply(bench->rig->sim, example);
  struct point copies[3];
  const struct point *points[3];
  size_t count = 0;
  for (; count < 3 && example->points[count]; count++) {
    points[count] = rig_point(bench->instrument, example->points[count]);
    /* The IL-RG-1's example reads the gas without the status before it. */
    if (points[count]->valid_if) {
      copies[count] = *points[count];
      copies[count].valid_if = NULL;
      points[count] = &copies[count];
    }
  }
  struct reading readings[3];
  struct error error;
  assert_true(device_read_points(&bench->instrument->device, points, count,
                                 readings, &error));
  assert_exchanged(bench, example->request, example->reply);
  for (size_t i = 0; i < count; i++)
    assert_exactly(readings[i].value, example->values[i]);
  assert_int_equal(sim_count(bench->rig->sim, "it", SIM_WRITES), 0);
}

static void every_read(void **state) {
  (void)state;
  for (size_t i = 0; i < ARRAY_SIZE(reads); i++)
    check_read(&reads[i]);
}

static void every_write_of_a_value(void **state) {
  (void)state;
  for (const struct example *it = writes; it < writes + ARRAY_SIZE(writes);
       it++) {
    struct bench *bench = set_up(it->model, it->precision, it->request);
    struct write_order order = {.point =
                                    rig_point(bench->instrument, it->points[0]),
                                .value = it->values[0]};
    struct write_result result;
    struct error error;
    if (!device_write(&bench->instrument->device, &order, &result, &error))
      test_fail("%s: %s", it->points[0], error.message);
    assert_exchanged(bench, it->request, it->reply);
    assert_int_equal(sim_count(bench->rig->sim, "it", SIM_WRITES), 1);
  }
}

static void every_command(void **state) {
  (void)state;
  static const struct example commands[] = {
      {"il-rg-1",
       0,
       "01 05 00 02 FF 00 2D FA",
       "01 05 00 02 FF 00 2D FA",
       {"save"},
       {0}},
      {"htceramic",
       0,
       "0C 08 0A 14 1E 28 AB 74",
       "0C 08 0A 14 1E 28 AB 74",
       {"echo"},
       {0}},
      {"ht40t",
       0,
       "0C 08 0A 14 1E 28 AB 74",
       "0C 08 0A 14 1E 28 AB 74",
       {"echo"},
       {0}},
      {"apoelmos-ap21",
       0,
       "15 08 00 00 12 34 EE 68",
       "15 08 00 00 12 34 EE 68",
       {"echo"},
       {0}},
      {"apoelmos-counter",
       0,
       "08 42 04 C1 61",
       "08 42 04 C1 61",
       {"change_address"},
       {4}},
  };
  for (const struct example *it = commands;
       it < commands + ARRAY_SIZE(commands); it++) {
    struct bench *bench = set_up(it->model, 0, it->request);
    struct error error;
    struct pdu reply;
    enum outcome outcome;
    const struct command *command =
        profile_command(bench->instrument->profile, it->points[0], &error);
    assert_true(device_run(&bench->instrument->device, command,
                           (int)it->values[0], &reply, &outcome, &error));
    assert_exchanged(bench, it->request, it->reply);
  }
}

/* No point makes these requests: they are mistakes, or write several values. */
static void every_other_request(void **state) {
  (void)state;
  const struct {
    const char *model;
    struct request request;
    int exception;
    const char *sent, *reply;
  } rows[] = {
      {"htceramic", request_read((struct span){TABLE_COIL, 100, 1056}), 1,
       "0C 01 00 64 04 20 7F D0", "0C 81 01 10 53"},
      {"htceramic",
       request_write((struct span){TABLE_HOLDING, 105, 1}, (uint16_t[]){1056},
                     true),
       2, "0C 06 00 69 04 20 5B D3", "0C 86 02 52 62"},
      {"htceramic",
       request_write((struct span){TABLE_HOLDING, 100, 1}, (uint16_t[]){20000},
                     true),
       3, "0C 06 00 64 4E 20 FD 70", "0C 86 03 93 A2"},
      {"ht40a", request_read((struct span){TABLE_COIL, 100, 1056}), 1,
       "0C 01 00 64 04 20 7F D0", "0C 81 01 10 53"},
      {"ht40b",
       request_write((struct span){TABLE_HOLDING, 105, 1}, (uint16_t[]){1056},
                     true),
       2, "0C 06 00 69 04 20 5B D3", "0C 86 02 52 62"},
      {"ht40t",
       request_write((struct span){TABLE_HOLDING, 100, 1}, (uint16_t[]){20000},
                     true),
       3, "0C 06 00 64 4E 20 FD 70", "0C 86 03 93 A2"},
      {"il-rg-1",
       request_write((struct span){TABLE_COIL, 0, 4}, (uint16_t[]){0, 0, 1, 0},
                     false),
       0, "01 0F 00 00 00 04 01 04 3F 55", "01 0F 00 00 00 04 54 08"},
      {"il-rg-1",
       request_write((struct span){TABLE_HOLDING, 40002, 2}, (uint16_t[]){1, 1},
                     false),
       0, "01 10 9C 42 00 02 04 00 01 00 01 1F 40", "01 10 9C 42 00 02 CF 8C"},
  };
  for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
    struct bench *bench = set_up(rows[i].model, 0, rows[i].sent);
    struct error error = {0};
    struct pdu reply;
    enum outcome outcome;
    bool done = device_order(&bench->instrument->device, &rows[i].request,
                             &reply, &outcome, &error);
    assert_exchanged(bench, rows[i].sent, rows[i].reply);
    assert_int_equal(done ? 0 : error.exception, rows[i].exception);
    assert_int_equal(outcome,
                     rows[i].exception ? OUTCOME_REFUSED : OUTCOME_DONE);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(every_read), TEST(every_write_of_a_value), TEST(every_command),
      TEST(every_other_request)};
  return RUN_TESTS(tests);
}
