#include "tests/plant/random_stock.h"

#include "tests/support/random.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DATA_BLOCKS 40
#define HOSTS 6
#define REGISTERS 48 /* from 0; few, so that values touch and overlap */
#define TEN "0123456789"
#define LONG_NAME TEN TEN TEN TEN TEN TEN TEN
#define PICK(list) (list)[random_below(&plant->random, ARRAY_SIZE(list))]

const char random_stock_types[] = "my_gauge value:GAUGE:-100:1000\n"
                                  "My_Count value:DERIVE:U:U\n";

static const struct {
  const char *name, *kind;
  int ids[3];
} lines[] = {{"net0", "tcp 0", {1, 0, 255}},
             {"net1", "tcp 0", {1, 2, 247}},
             {"port", "pty", {1, 7, 247}}};

struct plant_maker {
  struct random random;
  struct sim *sim;
  FILE *out;
  const char *data_names[DATA_BLOCKS], *series[DATA_BLOCKS];
  size_t data_count;
};

static bool one_in(struct plant_maker *plant, unsigned chances) {
  return random_below(&plant->random, chances) == 0;
}

/* Each starts with `number`, so that cutting it leaves it distinct. */
static const char *odd_name(struct plant_maker *plant, unsigned number) {
  static const char *const forms[] = {"n%u",
                                      "n%u",
                                      "N%u",
                                      "%u",
                                      "%u boiler room",
                                      "%u příkon 温度",
                                      "%u/a/b",
                                      "/%u",
                                      "%u-x.y",
                                      "%u" LONG_NAME,
                                      "%ua" LONG_NAME
                                      "žžžžžžžžžžžžžžžžžžžžžžžžžžžžžžžžžžžž",
                                      "%u \\\"q\\\" it's \\\\",
                                      "%u caf\xE9",
                                      "%u {n}: [*]#",
                                      "%u_quality"};
  const char *form = PICK(forms), *mark = strstr(form, "%u");
  return test_format("%.*s%u%s", (int)(mark - form), form, number, mark + 2);
}

/* Among them the first words of NaN and the infinities, and plain floats. */
static void fill_table(struct plant_maker *plant, const char *unit,
                       const char *table) {
  static const unsigned words[] = {0,      0,      0,      1,      207,
                                   0xFFFF, 0xFFFF, 0xFFFB, 0x8000, 0x7FFF,
                                   0x7FC0, 0x7F80, 0xFF80, 0x41A5, 0xC2F6};
  for (unsigned address = 0; address < REGISTERS; address++) {
    unsigned word =
        one_in(plant, 3) ? random_below(&plant->random, 0x10000) : PICK(words);
    if (!one_in(plant, 16))
      simulator_apply(plant->sim, "set %s %s %u %u", unit, table, address,
                      word);
  }
}

static void start_simulator(struct plant_maker *plant) {
  plant->sim = simulator_start("#");
  for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
    simulator_apply(plant->sim, "line %s %s pacing off", lines[i].name,
                    lines[i].kind);
    for (size_t j = 0; j < ARRAY_SIZE(lines[i].ids); j++) {
      const char *unit = test_format("%s_%zu", lines[i].name, j);
      simulator_apply(plant->sim, "instrument %s plain %d", unit,
                      lines[i].ids[j]);
      fill_table(plant, unit, "holding");
      fill_table(plant, unit, "input");
    }
  }
}

static void maybe(struct plant_maker *plant, unsigned chances, const char *key,
                  const char *value) {
  if (one_in(plant, chances))
    fprintf(plant->out, "%s %s\n", key, value);
}

/* No two blocks get one type and instance: the stock plugin would mix them. */
static void write_series(struct plant_maker *plant, unsigned number) {
  static const char *const types[] = {
      "gauge",       "gauge",    "temperature", "voltage", "percent",
      "bool",        "count",    "derive",      "counter", "absolute",
      "total_bytes", "my_gauge", "My_Count",    "load",    "no_such"};
  static const char *const common[] = {"", "", "L1", "L1", "up", "alarms", "/"};
  const char *type = PICK(types);
  const char *instance =
      one_in(plant, 2) ? PICK(common) : odd_name(plant, number);
  plant->series[number] = test_format("%s-%s", type, instance);
  for (unsigned i = 0; i < number; i++)
    if (strcmp(plant->series[i], plant->series[number]) == 0)
      instance = odd_name(plant, number);
  if (!one_in(plant, 40))
    fprintf(plant->out, "Type \"%s\"\n", type);
  if (instance[0] || one_in(plant, 2))
    fprintf(plant->out, "instance \"%s\"\n", instance);
}

static void write_data(struct plant_maker *plant) {
  static const char *const kinds[] = {
      "Int16", "Uint16", "Int32", "Uint32",  "Int32LE", "Uint32LE",
      "Int64", "Uint64", "Float", "FloatLE", "float",   "UINT32le"};
  static const char *const commands[] = {"ReadHolding", "ReadInput",
                                         "readinput"};
  static const char *const scales[] = {"0.1", "0.01", "10",     "-1",
                                       "1.5", "0",    "1.0e-9", "3600"};
  static const char *const shifts[] = {"-273.15", "0.5", "100", "-1"};
  static const char *const bases[] = {"3.9", "65540", "-65530", "65535"};
  static const char *const mistakes[] = {"Unit \"V\"",
                                         "RegisterBase \"3\"",
                                         "RegisterType Double",
                                         "RegisterCmd ReadCoil",
                                         "Scale \"2\"",
                                         "Instance 5",
                                         "Shift 1 2"};
  static const char *const names[] = {"up",        "requests", "a",   "A",
                                      "a_quality", "a-b",      "a b", ""};
  unsigned number = (unsigned)plant->data_count++;
  plant->data_names[number] =
      one_in(plant, 4) ? PICK(names) : odd_name(plant, number);
  fprintf(plant->out, "<Data \"%s\">\n", plant->data_names[number]);
  write_series(plant, number);
  if (!one_in(plant, 20))
    fprintf(plant->out, "RegisterBase %u\n",
            random_below(&plant->random, REGISTERS));
  maybe(plant, 15, "RegisterBase", PICK(bases));
  if (!one_in(plant, 8))
    fprintf(plant->out, "RegisterType %s\n", PICK(kinds));
  maybe(plant, 10, "registertype", PICK(kinds));
  maybe(plant, 2, "RegisterCmd", PICK(commands));
  maybe(plant, 2, "Scale", PICK(scales));
  maybe(plant, 4, "Shift", PICK(shifts));
  maybe(plant, 15, PICK(mistakes), "");
  fputs("</Data>\n", plant->out);
}

/* An instance is never on two ids of a host, for the same reason. */
static void write_slave(struct plant_maker *plant, size_t line) {
  static const char *const mistakes[] = {"Interval 5", "Instance 7"};
  static const char *const skipped[] = {"\"nothing\"", "\"a\" \"up\"", "3"};
  int id = one_in(plant, 25) ? 300 : PICK(lines[line].ids);
  fprintf(plant->out, "<Slave %d>\n", id);
  if (one_in(plant, 2))
    fprintf(plant->out, "Instance \"%s\"\n", odd_name(plant, (unsigned)id));
  for (unsigned count = random_below(&plant->random, 30); count > 0; count--) {
    char *name =
        test_format("%s", plant->data_names[random_below(
                              &plant->random, (unsigned)plant->data_count)]);
    if (name[0] == 'n' && one_in(plant, 2))
      name[0] = 'N';
    fprintf(plant->out, "Collect \"%s\"\n", name);
    maybe(plant, 30, "Collect", PICK(skipped));
  }
  maybe(plant, 20, PICK(mistakes), "");
  fputs("</Slave>\n", plant->out);
}

static void write_link(struct plant_maker *plant, size_t line) {
  static const char *const uarts[] = {"RS232", "RS422", "RS485"};
  const char *link = simulator_link(plant->sim, lines[line].name);
  const char *port = strstr(link, "Port ");
  if (port)
    fprintf(plant->out,
            one_in(plant, 2) ? "Address \"127.0.0.1\"\nPort %ld\n"
                             : "Address \"127.0.0.1\"\nPort \"%ld\"\n",
            strtol(port + strlen("Port "), NULL, 10));
  else
    fprintf(plant->out, "%s\nBaudrate 115200\n", link);
  maybe(plant, 3, "UARTType", PICK(uarts));
}

static void write_host(struct plant_maker *plant, unsigned number) {
  static const char *const intervals[] = {"0", "0.625", "0.75", "1"};
  static const char *const mistakes[] = {"Timeout 1", "Interval -1",
                                         "Interval \"1\"", "Port 0",
                                         "UARTType \"rs485\""};
  size_t line = random_below(&plant->random, ARRAY_SIZE(lines));
  fprintf(plant->out, "<Host \"%s\">\n",
          one_in(plant, 4) ? "test" : odd_name(plant, number));
  write_link(plant, line);
  maybe(plant, 2, "Interval", PICK(intervals));
  for (unsigned count = 1 + random_below(&plant->random, 4); count > 0; count--)
    write_slave(plant, line);
  if (number > 0)
    maybe(plant, 10, PICK(mistakes), "");
  fputs("</Host>\n", plant->out);
}

const char *random_stock_start(uint64_t seed, const char *plugin) {
  struct plant_maker maker = {.random.state = seed}, *plant = &maker;
  char *text = NULL;
  size_t length;
  start_simulator(plant);
  plant->out = open_memstream(&text, &length);
  assert_non_null(plant->out);
  fprintf(plant->out, "LoadPlugin %s\n<Plugin %s>\n", plugin, plugin);
  for (unsigned host = 0; host < HOSTS; host++) {
    while (plant->data_count < DATA_BLOCKS * (host + 1 + HOSTS) / (2 * HOSTS))
      write_data(plant);
    if (one_in(plant, 3))
      fprintf(plant->out, "</Plugin>\n<Plugin %s>\n", plugin);
    write_host(plant, host);
  }
  fputs("</Plugin>\n", plant->out);
  assert_int_equal(fclose(plant->out), 0);
  const char *config = test_format("%s", text);
  free(text);
  return config;
}
