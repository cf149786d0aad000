/* A mistake in the configuration stops collectd, with one message that has the
 * place, the cause and the nearest valid word. */
#include "tests/scenarios/scene.h"

#include <string.h>

/* Relative to collectd's scratch folder, where there is no such file. */
#define PORT "Device \"no-port\"\n"
#define UNIT(name, model, address, lines)                                      \
  "<Instrument \"" name "\">\nModel \"" model "\"\nAddress " address           \
  "\n" lines "\n</Instrument>\n"
#define KILN(lines) UNIT("kiln", "htceramic", "12", lines)
#define BUS(name, lines) "<Bus \"" name "\">\n" lines "\n</Bus>\n"
#define IN_BUS(lines) BUS("hall", PORT lines "\n" KILN(""))
#define IN_KILN(lines) BUS("hall", PORT KILN(lines))
#define IN_POINT(lines) IN_KILN("<Point \"measured\">\n" lines "\n</Point>")
#define ON_BUS(units) BUS("hall", PORT units)

#define AT_BUS "<Bus \"hall\">"
#define AT_KILN "<Instrument \"kiln\">"
#define AT_POINT "<Point \"measured\">"

struct mistake {
  const char *name, *config;
  const char *parts[4];
};

static const struct mistake mistakes[] = {
    {"an unknown key of the plugin",
     "ProfilDir \"x\"\n" IN_BUS(""),
     {"\"ProfilDir\"", "\"ProfileDir\""}},
    {"an unknown key of a bus",
     IN_BUS("Baudrat 9600"),
     {AT_BUS, "\"Baudrat\"", "\"Baudrate\""}},
    {"an unknown key of an instrument",
     IN_KILN("Writeable true"),
     {AT_BUS, AT_KILN, "\"Writeable\"", "\"Writable\""}},
    {"an unknown key of a point",
     IN_POINT("Skale 2"),
     {AT_KILN, AT_POINT, "\"Skale\"", "\"Scale\""}},
    {"an unknown block",
     IN_BUS("<Instrumnet \"x\">\nAddress 1\n</Instrumnet>"),
     {AT_BUS, "\"Instrumnet\"", "\"Instrument\""}},
    {"an unknown model",
     ON_BUS(UNIT("kiln", "htceramik", "1", "")),
     {AT_KILN, "\"htceramik\"", "\"htceramic\""}},
    {"an unknown point in Collect",
     IN_KILN("Collect \"mesured\""),
     {AT_KILN, "\"mesured\"", "\"measured\""}},
    {"a glob that matches nothing",
     IN_KILN("Collect \"universal*\""),
     {AT_KILN, "universal*"}},
    {"an unknown point in a block",
     IN_KILN("<Point \"ambiant\">\nScale 2\n</Point>"),
     {AT_KILN, "\"ambiant\"", "\"ambient\""}},
    {"an unknown type",
     IN_POINT("Type \"temprature\""),
     {AT_POINT, "\"temprature\"", "\"temperature\""}},
    {"a type with three values",
     IN_POINT("Type \"load\""),
     {AT_POINT, "data sources"}},
    {"an unknown keyword",
     IN_BUS("Parity \"evn\""),
     {AT_BUS, "Parity", "\"evn\"", "\"even\""}},
    {"an unknown policy",
     "InvalidValues \"ommit\"",
     {"InvalidValues", "\"omit\""}},
    {"an unknown time zone",
     IN_KILN("TimeZone \"Europe/Prag\""),
     {AT_KILN, "Europe/Prag"}},
    {"a command in Collect",
     IN_KILN("Collect \"start\""),
     {AT_KILN, "command"}},
    {"a password in Collect",
     ON_BUS(UNIT("kiln", "apoelmos-ap21", "1", "Collect \"PASSWORD\"")),
     {AT_KILN, "never published"}},
    {"no model",
     ON_BUS("<Instrument \"kiln\">\nAddress 1\n</Instrument>"),
     {AT_KILN, "Model", "missing"}},
    {"no address",
     ON_BUS("<Instrument \"kiln\">\nModel \"ht40a\"\n</Instrument>"),
     {AT_KILN, "Address", "missing"}},
    {"no port", BUS("hall", KILN("")), {AT_BUS, "Device", "Host"}},
    {"two ports", IN_BUS("Host \"127.0.0.1\""), {AT_BUS, "Device", "Host"}},
    {"a TCP port on a device", IN_BUS("Port 502"), {AT_BUS, "Port"}},
    {"a key twice", IN_KILN("Address 13"), {AT_KILN, "Address", "twice"}},
    {"the broadcast address",
     ON_BUS(UNIT("kiln", "ht40a", "0", "")),
     {AT_KILN, "Address"}},
    {"an address past 255",
     ON_BUS(UNIT("kiln", "ht40a", "256", "")),
     {AT_KILN, "255", "256"}},
    {"a fraction of an address",
     ON_BUS(UNIT("kiln", "ht40a", "1.5", "")),
     {AT_KILN, "1.5"}},
    {"a word for a number",
     IN_BUS("Baudrate \"fast\""),
     {AT_BUS, "Baudrate", "fast"}},
    {"milliseconds for seconds",
     IN_BUS("Timeout 500"),
     {AT_BUS, "Timeout", "seconds"}},
    {"a negative interval", IN_KILN("Interval -1"), {AT_KILN, "Interval"}},
    {"a word for a boolean",
     IN_KILN("Writable \"maybe\""),
     {AT_KILN, "Writable", "maybe"}},
    {"a precision of 48",
     ON_BUS(UNIT("kiln", "ecograph-t", "1", "Precision 48")),
     {AT_KILN, "Precision", "64"}},
    {"another vendor's option",
     IN_KILN("WordOrder \"low-first\""),
     {AT_KILN, "WordOrder"}},
    {"a logger that the model lacks",
     ON_BUS(UNIT("kiln", "ht40a", "1", "Datalog true")),
     {AT_KILN, "Datalog"}},
    {"a slash in a name",
     ON_BUS(UNIT("hall/kiln", "ht40a", "1", "")),
     {"hall/kiln", "slash"}},
    {"a name of 64 bytes",
     ON_BUS(UNIT("0123456789012345678901234567890123456789012345678901234567890"
                 "1č",
                 "ht40a", "1", "")),
     {AT_BUS, "63"}},
    {"a duplicate instrument",
     ON_BUS(KILN("") UNIT("kiln", "ht40a", "1", "")),
     {AT_KILN, "duplicate name"}},
    {"a duplicate bus",
     IN_BUS("") BUS("hall", "Device \"other\"\n" UNIT("b", "ht40a", "1", "")),
     {AT_BUS, "duplicate name"}},
    {"a duplicate address",
     ON_BUS(KILN("") UNIT("dryer", "ht40a", "12", "")),
     {"<Instrument \"dryer\">", "duplicate address", "kiln"}},
    {"a duplicate address under two bus names",
     IN_BUS("") BUS("yard", PORT UNIT("dryer", "ht40a", "12", "")),
     {"<Instrument \"dryer\">", "duplicate address", "kiln"}},
    {"a duplicate identifier",
     IN_POINT("Name \"ambient\""),
     {AT_KILN, "duplicate identifier", "\"ambient\""}},
    {"a point named as a health series",
     IN_POINT("Name \"up\"\nType \"bool\""),
     {AT_KILN, "duplicate", "bool-up"}},
    {"an instrument named as a bus's series",
     ON_BUS(UNIT("bus_hall", "ht40a", "1", "")),
     {"bus_hall", "duplicate"}},
    {"one port with two settings",
     IN_BUS("Baudrate 9600")
         BUS("yard", PORT "Baudrate 19200\n" UNIT("dryer", "ht40a", "1", "")),
     {"<Bus \"yard\">", AT_BUS, "Baudrate"}},
    {"a missing ProfileDir",
     "ProfileDir \"no-folder\"",
     {"ProfileDir", "no-folder", "No such file"}},
};

static void assert_refused(const char *config, const char *const parts[4]) {
  const char *log = collectd_refusal(collectd_plugin(config));
  const char *lead = "[error] instrument plugin: ";
  assert_contains(log, lead);
  const char *start = strstr(log, lead);
  assert_lacks(start + 1, lead);
  const char *message = test_format("%.*s", (int)strcspn(start, "\n"), start);
  for (size_t i = 0; i < 4 && parts[i]; i++)
    assert_contains(message, parts[i]);
}

static void is_refused(void **state) {
  const struct mistake *mistake = *state;
  assert_refused(mistake->config, mistake->parts);
}

SCENARIO(a_mistake_in_a_profile_has_its_file_and_line) {
  scratch_write("profiles/mine.yaml",
                "format: 1\npoints:\n  - {name: a, adress: 1}\n");
  assert_refused(test_format("ProfileDir \"%s\"\n%s", scratch_path("profiles"),
                             ON_BUS(UNIT("kiln", "mine", "1", ""))),
                 (const char *[4]){"mine.yaml:3", "\"adress\"", "\"address\""});
}

static const char *many_buses(int buses, int instruments_each) {
  char *config =
      test_allocate((size_t)buses * (size_t)(instruments_each + 1) * 80);
  char *end = config;
  for (int bus = 0; bus < buses; bus++) {
    end = stpcpy(
        end, test_format("<Bus \"b%d\">\nDevice \"no-port%d\"\n", bus, bus));
    for (int unit = 1; unit <= instruments_each; unit++)
      end = stpcpy(end, collectd_instrument(test_format("i%d_%d", bus, unit),
                                            "ht40a", unit, ""));
    end = stpcpy(end, "</Bus>\n");
  }
  return config;
}

SCENARIO(a_link_past_the_limit_is_refused) {
  assert_refused(many_buses(1001, 1),
                 (const char *[4]){"<Bus \"b1000\">", "at most 1000"});
}

SCENARIO(an_instrument_past_the_limit_is_refused) {
  assert_refused(many_buses(26, 200),
                 (const char *[4]){"<Instrument \"i25_1\">", "at most 5000"});
}

int main(void) {
  struct test_table table = {0};
  for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++)
    test_table_add(&table, "refuses", mistakes[i].name, is_refused,
                   &mistakes[i]);
  const struct CMUnitTest tests[] = {
      TEST(a_mistake_in_a_profile_has_its_file_and_line),
      TEST(a_link_past_the_limit_is_refused),
      TEST(an_instrument_past_the_limit_is_refused),
  };
  return test_table_run(&table) + RUN_TESTS(tests);
}
