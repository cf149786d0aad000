#include "tests/soak/oracle.h"

#include "tests/soak/links.h"

#include <math.h>
#include <string.h>

/* The Nth mark of a unit reads N * BAND, plus the millisecond modulo CYCLE. */
#define BAND 5000
#define CYCLE 4999
#define HT_DECIMALS 201
#define DEC1 0
#define REPEAT_US (4 * SECOND_US)

struct mark {
  const char *family; /* a model's name starts with it */
  const char *name;
  const char *table, *type; /* as the simulator calls them */
  int address;
  double divisor; /* or DEC1 */
  double fixed;   /* without a type: the simulator's factory value */
};

/* Addresses are the manuals'. The longest family that fits comes first. */
static const struct mark marks[] = {
    {"htceramic", "firing_consumption", "holding", "word", 51, 1, 0},
    {"htceramic", "measured", "holding", "word", 20, DEC1, 0},
    {"htceramic", "setpoint", "holding", "word", 21, DEC1, 0},
    {"htceramic", "final_setpoint", "holding", "word", 43, DEC1, 0},
    {"htceramic", "output1", NULL, NULL, 23, 1, 42},
    {"ht40", "measured", "holding", "word", 20, DEC1, 0},
    {"ht40", "setpoint", "holding", "word", 21, DEC1, 0},
    {"ht40", "output1", NULL, NULL, 23, 1, 42},
    {"ecograph-t", "universal1", "holding", "channel", 200, 1, 0},
    {"ecograph-t", "universal12", "holding", "channel", 233, 1, 0},
    {"ecograph-t", "math1", "holding", "channel", 1500, 1, 0},
    {"ecograph-t", "universal1_total", "holding", "channel", 5800, 1, 0},
    {"ecograph-t", "digital1_total", "holding", "channel", 6300, 1, 0},
    {"ecograph-t", "math1_total", "holding", "channel", 6700, 1, 0},
    /* Three replies of one register; each of these bits is set in only one. */
    {"ecograph-t", "digital3", NULL, NULL, 1240, 1, 1},
    {"ecograph-t", "math1_state", NULL, NULL, 1800, 1, 1},
    {"ecograph-t", "relay5", NULL, NULL, 3152, 1, 1},
    {"il-rg-1", "refrigerant", "input", "word", 0x7531, 1, 0},
    {"il-rg-1", "light", "input", "word", 0x7533, 1, 0},
    {"apoelmos", "measured1", "input", "float32", 0x100, 1, 0},
    {"single", "first", "holding", "word", 10, 1, 0},
    {"scattered", "first", "holding", "word", 10, 1, 0},
    {"scattered", "second", "holding", "word", 20, 1, 0},
    {"scattered", "third", "holding", "word", 30, 1, 0},
};

struct oracle *oracle_new(const char *line) {
  struct error error;
  struct oracle *oracle = test_allocate(sizeof(*oracle));
  oracle->rig = rig_new(line);
  oracle->records = true;
  link_kind_apply(line, &oracle->rig->settings);
  if (!plant_add_profile_folder(oracle->rig->plant,
                                TEST_SOURCE_DIR "/tests/soak/profiles", &error))
    test_fail("%s", error.message);
  return oracle;
}

static void place_marks(struct sim *sim, struct unit *unit, const char *model) {
  const struct mark *mark = marks, *end = marks + ARRAY_SIZE(marks);
  while (mark < end && strncmp(model, mark->family, strlen(mark->family)) != 0)
    mark++;
  assert_true(mark < end);
  for (unit->marks = mark;
       mark < end && strcmp(mark->family, unit->marks->family) == 0; mark++) {
    if (mark->type)
      simulator_apply(sim, "set %s %s %d %s time 1000 %zu %d", unit->name,
                      mark->table, mark->address, mark->type,
                      unit->mark_count * BAND, CYCLE);
    unit->mark_count++;
  }
}

struct unit *oracle_add(struct oracle *oracle, const char *name,
                        const char *model, int address, double interval_s) {
  assert_true(oracle->unit_count < ORACLE_UNITS);
  struct unit *unit = &oracle->units[oracle->unit_count++];
  unit->name = name;
  unit->address = address;
  bool plain = strcmp(model, "single") == 0 || strcmp(model, "scattered") == 0;
  simulator_apply(oracle->rig->sim, "instrument %s %s %d", name,
                  plain ? "plain" : model, address);
  unit->plain = plain;
  place_marks(oracle->rig->sim, unit, model);
  struct instrument_settings settings = rig_settings(name, model, address);
  settings.interval_us = llround(interval_s * 1e6);
  unit->instrument = rig_configure(oracle->rig, &settings);
  return unit;
}

void oracle_give_process_input(struct oracle *oracle, struct unit *unit) {
  simulator_apply(oracle->rig->sim, "set %s 1 1", unit->name);
  unit->process_input = true;
}

static void note_request(void *context, bool sent, const uint8_t *bytes,
                         size_t length) {
  (void)bytes, (void)length;
  struct oracle *oracle = context;
  if (!sent)
    return;
  if (oracle->on_request)
    oracle->on_request(oracle->context);
  const struct line *line = &oracle->rig->bus->line;
  const uint8_t *pdu = line->sending->request->pdu.bytes;
  struct asked *asked = &oracle->asked[oracle->requests++ % ORACLE_REQUESTS];
  *asked =
      (struct asked){line_now_us(line), line_wall_us(line), line->sending->unit,
                     word_at(pdu + 1),  word_at(pdu + 3),   0};
  for (size_t i = 0; i < oracle->unit_count; i++)
    if (oracle->units[i].process_input &&
        oracle->units[i].address == asked->address)
      asked->decimals = sim_get(oracle->rig->sim, oracle->units[i].name,
                                SIM_HOLDING, HT_DECIMALS);
}

/* The request that was open at that time. */
static const struct asked *find_request(const struct oracle *oracle,
                                        int64_t wall_us) {
  for (uint64_t age = 1; age <= ORACLE_REQUESTS && age <= oracle->requests;
       age++) {
    const struct asked *asked =
        &oracle->asked[(oracle->requests - age) % ORACLE_REQUESTS];
    if (asked->wall_us < wall_us)
      return asked;
  }
  test_fail("a sample is older than every recent request");
}

static bool is_right(const struct oracle *oracle, const struct unit *unit,
                     size_t index, const struct asked *asked, double value) {
  const struct mark *mark = &unit->marks[index];
  if (asked->address != unit->address || mark->address < asked->first ||
      mark->address >= asked->first + asked->count)
    return false;
  if (!mark->type)
    return value == mark->fixed;
  double divisor =
      mark->divisor != DEC1 ? mark->divisor : pow(10, asked->decimals + 1);
  /* The unit has the request once its bytes have crossed the wire. */
  int64_t arrived_us =
      asked->time_us + line_frame_us(&oracle->rig->bus->line, 5);
  for (int64_t ms = asked->time_us / 1000 - 1; ms <= arrived_us / 1000 + 1;
       ms++)
    if (value == (double)((int64_t)index * BAND + ms % CYCLE) / divisor)
      return true;
  return false;
}

/* A unit that no probe has settled is asked for the same registers again,
 * and its reply may be to the asking before. That is still the right register,
 * and newer than the last sample. */
static bool is_right_for_a_repeat(const struct oracle *oracle,
                                  const struct unit *unit, size_t index,
                                  const struct asked *last, double value) {
  for (size_t i = 0; i < ORACLE_REQUESTS; i++) {
    const struct asked *asked = &oracle->asked[i];
    if (asked->first == last->first &&
        asked->wall_us >= unit->sampled_us[index] &&
        asked->time_us < last->time_us &&
        asked->time_us > last->time_us - REPEAT_US &&
        is_right(oracle, unit, index, asked, value))
      return true;
  }
  return false;
}

static void judge_mark(struct oracle *oracle, struct unit *unit, size_t index,
                       const struct sample *sample) {
  const struct asked *asked = find_request(oracle, sample->wall_us);
  if (!(is_right(oracle, unit, index, asked, sample->value) ||
        is_right_for_a_repeat(oracle, unit, index, asked, sample->value)) ||
      sample->wall_us == unit->sampled_us[index])
    test_fail("%s: %s is wrong or stale: %.10g, after a request at %.3f s to "
              "address %d for %d registers from %d",
              unit->name, sample->identifier.name, sample->value,
              (double)asked->time_us / 1e6, asked->address, asked->count,
              asked->first);
  unit->sampled_us[index] = sample->wall_us;
  unit->samples[index]++;
  oracle->judged++;
}

static struct unit *find_unit(struct oracle *oracle, const char *name) {
  for (size_t i = 0; i < oracle->unit_count; i++)
    if (strcmp(oracle->units[i].name, name) == 0)
      return &oracle->units[i];
  return NULL;
}

static struct truth *find_state(struct unit *unit, const char *name) {
  for (size_t i = 0; i < unit->state_count; i++)
    if (strcmp(unit->states[i].name, name) == 0)
      return &unit->states[i];
  assert_true(unit->state_count < ORACLE_STATES);
  text_format(unit->states[unit->state_count].name, NAME_SIZE, "%s", name);
  return &unit->states[unit->state_count++];
}

static void judge_sample(void *context, const struct sample *sample) {
  struct oracle *oracle = context;
  const char *name = sample->identifier.name;
  struct unit *unit = find_unit(oracle, sample->identifier.instance);
  for (size_t i = 0; unit && i < unit->mark_count; i++)
    if (strcmp(unit->marks[i].name, name) == 0)
      judge_mark(oracle, unit, i, sample);
  if (unit && strcmp(name, "up") == 0 &&
      (sample->value == 1) !=
          (find_state(unit, "up")->severity == SEVERITY_NONE))
    test_fail("%s: bool-up is %g with no notification", unit->name,
              sample->value);
  if (oracle->records)
    oracle->record.sample(oracle->record.context, sample);
}

static void judge_notice(void *context, const struct notice *notice) {
  struct oracle *oracle = context;
  struct unit *unit = find_unit(oracle, notice->identifier.instance);
  if (!unit || strcmp(oracle->log, notice->message) != 0)
    test_fail("no log line or no instrument for \"%s\"", notice->message);
  struct truth *state = find_state(unit, notice->identifier.name);
  if (state->severity == notice->severity &&
      (notice->severity == SEVERITY_NONE ||
       strcmp(state->message, notice->message) == 0))
    test_fail("\"%s\" changes nothing after \"%s\"", notice->message,
              state->message);
  /* Every unit is what it is configured as, whatever the line does. */
  if (strstr(state->name, "_ok") || (strcmp(state->name, "sole_master") == 0 &&
                                     !oracle->expects_second_master))
    test_fail("a false doubt: %s", notice->message);
  state->severity = notice->severity;
  text_format(state->message, sizeof(state->message), "%s", notice->message);
  oracle->log[0] = '\0';
  oracle->notices++;
  oracle->other_logs--;
  if (oracle->records)
    oracle->record.notice(oracle->record.context, notice);
}

static void judge_log(void *context, enum log_level level,
                      const char *message) {
  struct oracle *oracle = context;
  if (strcmp(oracle->log, message) == 0)
    test_fail("logged twice: %s", message);
  text_format(oracle->log, sizeof(oracle->log), "%s", message);
  /* The load has states of its own, and a limit that was learnt is no fault:
   * neither has a notification. */
  oracle->other_logs +=
      strncmp(message, "bus ", 4) != 0 && !strstr(message, "in its profile");
  if (oracle->records)
    oracle->record.log(oracle->record.context, level, message);
}

void oracle_start(struct oracle *oracle) {
  struct rig *rig = oracle->rig;
  rig_prepare(rig);
  oracle->record = rig->plant->sink;
  rig->plant->sink = (struct sink){.sample = judge_sample,
                                   .notice = judge_notice,
                                   .log = judge_log,
                                   .context = oracle};
  rig->bus->line.trace = note_request;
  rig->bus->line.trace_context = oracle;
  plant_schedule(rig->plant);
  /* The state file has its own tests; here it would only wait for the disk. */
  for (size_t i = 0; i < oracle->unit_count; i++)
    oracle->units[i].instrument->keeper.may_write = false;
}

uint64_t unit_samples(const struct unit *unit) {
  uint64_t fewest = UINT64_MAX;
  for (size_t i = 0; i < unit->mark_count; i++)
    if (unit->samples[i] < fewest)
      fewest = unit->samples[i];
  return fewest;
}

const char *unit_complaint(const struct unit *unit) {
  for (size_t i = 0; i < unit->state_count; i++)
    if (unit->states[i].severity != SEVERITY_NONE)
      return unit->states[i].message;
  return NULL;
}

void oracle_forget(struct oracle *oracle) {
  for (size_t i = 0; i < oracle->unit_count; i++)
    memset(oracle->units[i].samples, 0, sizeof(oracle->units[i].samples));
}
