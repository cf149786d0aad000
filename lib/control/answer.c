#include "control/answer.h"

#include "control/address_clash.h"
#include "control/answer_private.h"
#include "control/description.h"
#include "control/request_filter.h"
#include "device/identify.h"
#include "jobs/instrument_jobs.h"

#include <math.h>

void answer_put_names(const struct instrument *instrument,
                      struct message *answer) {
  message_text(answer, "instrument");
  message_text(answer, instrument->name);
  message_text(answer, instrument->bus->names->name);
  message_text(answer, instrument->profile->name);
}

static void put_row(struct message *answer, const char *tag, const char *text) {
  message_text(answer, tag);
  message_text(answer, text);
  message_end_line(answer);
}

static void answer_open(const struct plant *plant,
                        const struct instrument *instrument,
                        struct message *answer) {
  const struct device_settings *settings = &instrument->settings;
  const struct zone *zone = jobs_zone(instrument);
  answer_put_names(instrument, answer);
  message_integer(answer, settings->address);
  message_integer(answer, settings->writable);
  message_integer(answer, settings->verify_model);
  message_integer(answer, settings->precision);
  message_text(answer, word_order_names[settings->word_order]);
  message_text(answer, first_byte_words[settings->first_byte]);
  message_text(answer, zone ? zone_name(zone) : "");
  message_end_line(answer);

  const struct line *line = &instrument->bus->line;
  message_text(answer, "line");
  message_number(answer, line->character_us);
  message_integer(answer, line->settings.gap_us);
  message_integer(answer, line->settings.timeout_us);
  message_integer(answer, line->settings.retries);
  message_end_line(answer);

  for (size_t i = 0; i < plant->profile_folder_count; i++)
    put_row(answer, "folder", plant->profile_folders[i]);
  if (instrument->stock.profile_text)
    put_row(answer, "profile", instrument->stock.profile_text);
}

/* With a wrong Model, the passwords and commands are where the real model has
 * them. The plant's catalog is not for workers, and this is rare. */
static bool filter_likely_model(const struct device *device,
                                const struct pdu *pdu, struct error *error) {
  struct span span;
  if (!device->likely_model[0] || !filter_read_span(pdu, &span))
    return true;
  struct catalog *catalog = catalog_new(error);
  if (!catalog)
    return false;
  const struct profile *likely =
      catalog_get(catalog, device->likely_model, error);
  const struct point *obstacle =
      likely ? filter_obstacle(likely, span, device->settings.writable) : NULL;
  if (obstacle)
    error_set(error, ERROR_REFUSED,
              "it answers like the model %s, where the read would cover %s; "
              "correct Model",
              likely->name, obstacle->name);
  catalog_free(catalog);
  return likely && !obstacle;
}

static bool answer_ask(const struct query *query, struct message *answer,
                       struct error *error) {
  struct device *device = &query->instrument->device;
  struct pdu reply;
  if (!filter_likely_model(device, &query->request.pdu, error) ||
      !device_ask(device, &query->request, query->flags, &reply, error))
    return false;
  message_text(answer, "reply");
  message_pdu(answer, &reply);
  message_end_line(answer);
  return true;
}

static void put_outcome(struct message *answer, enum outcome outcome) {
  message_text(answer, "outcome");
  message_text(answer, outcome_words[outcome]);
}

static void log_change(const struct query *query, uid_t uid, const char *what,
                       enum outcome outcome, const struct error *error) {
  const struct instrument *instrument = query->instrument;
  bool done = outcome == OUTCOME_DONE;
  sink_log(instrument->bus->sink, done ? LEVEL_NOTICE : LEVEL_WARNING,
           "%s: %s, asked through the socket by uid %u: %s%s%s",
           instrument->name, what, (unsigned)uid, outcome_words[outcome],
           done ? "" : ": ", done ? "" : error->message);
}

static void describe_write(const struct point *point,
                           const struct write_result *result, char *out,
                           size_t size) {
  char value[WRITE_VALUE_SIZE];
  text_format(out, size, "write %s", point->name);
  if (point->class == CLASS_SECRET)
    return;
  if (!isnan(result->old_value))
    text_append(out, size, " from %s",
                write_show_value(value, point, result->old_value));
  if (!isnan(result->new_value))
    text_append(out, size, " to %s",
                write_show_value(value, point, result->new_value));
}

static bool check_vacant(const struct plant *plant,
                         const struct instrument *mover, int address,
                         struct error *error) {
  struct device *resident = NULL;
  for (size_t i = 0; address != 0 && i < plant->instruments.count; i++) {
    struct instrument *other = plant->instruments.at[i];
    if (other->bus == mover->bus && other->settings.address == address)
      resident = &other->device;
  }
  return address_check_free(&mover->device, address, resident, error);
}

static bool answer_write(const struct plant *plant, const struct query *query,
                         uid_t uid, struct message *answer,
                         struct error *error) {
  struct write_result result = {
      .outcome = OUTCOME_REFUSED, .old_value = NAN, .new_value = NAN};
  bool done =
      check_vacant(plant, query->instrument,
                   address_needed_by_write(&query->order), error) &&
      device_write(&query->instrument->device, &query->order, &result, error);
  const struct write_order *order = &query->order;
  for (size_t i = 0; result.sent && i <= order->other_count; i++) {
    const struct point *point = i ? order->others[i - 1].point : order->point;
    struct write_result other = {
        .old_value = NAN, .new_value = i ? order->others[i - 1].value : NAN};
    char what[256];
    describe_write(point, i ? &other : &result, what, sizeof(what));
    log_change(query, uid, what, result.outcome, error);
    jobs_note_write(query->instrument, point);
  }
  put_outcome(answer, result.outcome);
  message_integer(answer, result.sent);
  message_number(answer, result.old_value);
  message_number(answer, result.new_value);
  message_integer(answer, result.refresh_us);
  message_end_line(answer);
  return done;
}

static bool answer_run(const struct plant *plant, const struct query *query,
                       uid_t uid, struct message *answer, struct error *error) {
  const struct command *command = query->command;
  struct pdu reply = {0};
  enum outcome outcome = OUTCOME_REFUSED;
  bool done = check_vacant(plant, query->instrument,
                           address_needed_by_command(command, query->argument),
                           error) &&
              device_run(&query->instrument->device, command, query->argument,
                         &reply, &outcome, error);
  if (!command->harmless) {
    char what[128];
    text_format(what, sizeof(what), "run %s", command->name);
    if (command->argument != ARGUMENT_NONE)
      text_append(what, sizeof(what), " %d", query->argument);
    log_change(query, uid, what, outcome, error);
  }
  put_outcome(answer, outcome);
  message_pdu(answer, &reply);
  message_end_line(answer);
  return done;
}

static bool answer_clock(struct query *query, uid_t uid, struct message *answer,
                         struct error *error) {
  struct clock_change *change = &query->clock;
  change->target.zone = jobs_zone(query->instrument);
  bool done = clock_set_step(&query->instrument->device, change, error);
  change->finished = change->finished || !done;
  if (!change->finished)
    return true;
  if (change->writes > 0) {
    char what[128], before[CIVIL_TEXT_SIZE], after[CIVIL_TEXT_SIZE];
    text_format(what, sizeof(what), "set the clock from %s to %s",
                clock_format(before, &change->before),
                clock_format(after, &change->after));
    log_change(query, uid, what, change->outcome, error);
  }
  put_outcome(answer, change->outcome);
  message_end_line(answer);
  return done;
}

bool answer_query(const struct plant *plant, struct query *query, uid_t uid,
                  struct message *answer) {
  struct error error = {0};
  bool done = true;
  switch (query->verb) {
  case VERB_HELLO:
    break;
  case VERB_LIST:
    for (size_t i = 0; i < plant->instruments.count; i++)
      put_row(answer, "name", plant->instruments.at[i]->name);
    break;
  case VERB_OPEN:
    answer_open(plant, query->instrument, answer);
    break;
  case VERB_DESCRIBE:
    answer_describe(query->instrument, answer);
    break;
  case VERB_STATUS:
    answer_status(query->instrument, answer);
    break;
  case VERB_ASK:
    done = answer_ask(query, answer, &error);
    break;
  case VERB_WRITE:
    done = answer_write(plant, query, uid, answer, &error);
    break;
  case VERB_RUN:
    done = answer_run(plant, query, uid, answer, &error);
    break;
  case VERB_RESEND:
    done = jobs_resend(query->instrument, query->since_s, &error);
    break;
  case VERB_CLOCK:
    done = answer_clock(query, uid, answer, &error);
    if (!query->clock.finished)
      return false;
    break;
  }
  message_conclude(answer, done ? NULL : &error);
  return true;
}
