#include "tools/instrumentctl/check_result.h"

static const struct {
  const char *name, *nagios_name;
  int rank; /* what is known to be wrong outranks what is not known */
} statuses[] = {
    [CHECK_OK] = {"ok", "OK", 0},
    [CHECK_UNKNOWN] = {"unknown", "UNKNOWN", 1},
    [CHECK_WARNING] = {"warning", "WARNING", 2},
    [CHECK_FAILURE] = {"failure", "CRITICAL", 3},
};

const char *check_name(enum check_status status) {
  return statuses[status].name;
}

static const struct condition_status *
worst_condition(const struct instrument_status *instrument) {
  const struct condition_status *worst = NULL;
  for (size_t i = 0; i < instrument->condition_count; i++)
    if (!worst || instrument->conditions[i].severity > worst->severity)
      worst = &instrument->conditions[i];
  return worst;
}

enum check_status check_instrument(const struct instrument_status *instrument) {
  const struct condition_status *worst = worst_condition(instrument);
  if (worst)
    return worst->severity == SEVERITY_FAILURE ? CHECK_FAILURE : CHECK_WARNING;
  return instrument->presence == PRESENCE_UP && !instrument->conditions_inferred
             ? CHECK_OK
             : CHECK_UNKNOWN;
}

const char *check_describe(char out[FAULT_TEXT_SIZE],
                           const struct condition_status *condition) {
  text_format(out, FAULT_TEXT_SIZE, "%s%s%s", condition->label,
              condition->label[0] ? ": " : "", condition->text);
  return out;
}

static void explain(const struct instrument_status *instrument,
                    char out[FAULT_TEXT_SIZE]) {
  const struct condition_status *worst = worst_condition(instrument);
  char text[FAULT_TEXT_SIZE];
  text_format(out, FAULT_TEXT_SIZE, "%s: %s", instrument->name,
              worst ? check_describe(text, worst)
              : instrument->presence != PRESENCE_UP
                  ? "it has not answered a poll yet"
                  : "this collectd does not list all its conditions; after an "
                    "upgrade, restart collectd");
}

enum check_status check_plant(const struct plant_status *plant,
                              char summary[FAULT_TEXT_SIZE]) {
  if (plant->count == 0) {
    text_format(summary, FAULT_TEXT_SIZE, "collectd has no instruments");
    return CHECK_UNKNOWN;
  }
  enum check_status worst = CHECK_OK;
  size_t conditions = 0;
  text_format(summary, FAULT_TEXT_SIZE, "%zu instrument%s up, with no fault",
              plant->count, plant->count == 1 ? " is" : "s are");
  for (size_t i = 0; i < plant->count; i++) {
    enum check_status status = check_instrument(&plant->instruments[i]);
    conditions += plant->instruments[i].condition_count;
    if (statuses[status].rank > statuses[worst].rank) {
      worst = status;
      explain(&plant->instruments[i], summary);
    }
  }
  if (conditions > 1)
    text_append(summary, FAULT_TEXT_SIZE, " (and %zu more)", conditions - 1);
  return worst;
}

void check_print_line(enum check_status status, const char *summary) {
  printf("%s: ", statuses[status].nagios_name);
  /* To Nagios, performance data follow a bar. */
  for (; *summary; summary++)
    putchar(*summary == '|' ? '/' : *summary);
  putchar('\n');
}
