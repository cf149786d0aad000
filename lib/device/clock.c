#include "device/clock.h"

#include "device/identify.h"
#include "device/point_sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define READ_ATTEMPTS 4
/* Six fields, two detours, and a rollover or two. */
#define MAX_WRITES 14

/* A clock without seconds can show the next or the last minute straight after
 * it was set. */
#define TOLERANCE_S 10
#define TOLERANCE_WITHOUT_SECONDS_S MINUTE_S

/* The years that the instruments count. */
#define FIRST_YEAR 2000
#define LAST_YEAR 2099

#define APOELMOS_SET_CLOCK 0x41
#define APOELMOS_CLOCK_WORDS 4

/* A clock by enum clock_field. */
struct face {
  int fields[CLOCK_FIELD_COUNT];
};

static struct face face_of(struct civil time, int weekday) {
  return (struct face){{time.year, time.month, time.day, time.hour, time.minute,
                        time.second, weekday}};
}

static struct civil time_of(struct face face) {
  const int *at = face.fields;
  return (struct civil){at[CLOCK_FIELD_YEAR],   at[CLOCK_FIELD_MONTH],
                        at[CLOCK_FIELD_DAY],    at[CLOCK_FIELD_HOUR],
                        at[CLOCK_FIELD_MINUTE], at[CLOCK_FIELD_SECOND]};
}

bool clock_check_model(const struct profile *profile, struct error *error) {
  return profile->clock[CLOCK_FIELD_YEAR] ||
         error_set(error, ERROR_INPUT, "the model %s has no clock",
                   profile->name);
}

static bool read_face(struct device *device, struct face *face,
                      int64_t *wall_us, struct error *error) {
  const struct point *const *clock = device->profile->clock;
  const struct point *points[CLOCK_FIELD_COUNT];
  struct reading readings[CLOCK_FIELD_COUNT];
  size_t count = 0;
  for (size_t i = 0; i < CLOCK_FIELD_COUNT; i++)
    if (clock[i])
      points[count++] = clock[i];
  if (!device_read_points(device, points, count, readings, error))
    return false;

  *face = (struct face){0};
  const struct reading *reading = readings;
  for (size_t i = 0; i < CLOCK_FIELD_COUNT; i++) {
    if (!clock[i])
      continue;
    if (isnan(reading->value))
      return device_check_verdict(device, error) &&
             error_set(error, ERROR_REFUSED, "%s has no value: %s",
                       clock[i]->name,
                       reading_explain(device->vendor, clock[i], reading).text);
    face->fields[i] = (int)fmax(-99999, fmin(reading->value, 99999));
    *wall_us = reading++->wall_us;
  }
  return true;
}

bool clock_read(struct device *device, struct clock_reading *reading,
                struct error *error) {
  const struct profile *profile = device->profile;
  struct face last = {0}, face = {0};
  int64_t wall_us = 0;
  if (!clock_check_model(profile, error) ||
      !read_face(device, &last, &wall_us, error))
    return false;
  for (int attempt = 1; attempt < READ_ATTEMPTS; attempt++, last = face) {
    if (!read_face(device, &face, &wall_us, error))
      return false;
    if (face.fields[CLOCK_FIELD_SECOND] > last.fields[CLOCK_FIELD_SECOND])
      last.fields[CLOCK_FIELD_SECOND] = face.fields[CLOCK_FIELD_SECOND];
    if (memcmp(&last, &face, sizeof(face)) != 0)
      continue;
    *reading = (struct clock_reading){
        .time = time_of(face),
        .weekday = face.fields[CLOCK_FIELD_WEEKDAY],
        .has_seconds = profile->clock[CLOCK_FIELD_SECOND] != NULL,
        .has_weekday = profile->clock[CLOCK_FIELD_WEEKDAY] != NULL,
        .wall_us = wall_us};
    return true;
  }
  return error_set(
      error, ERROR_REFUSED, "its clock shows another time at every reading%s",
      device->vendor->detects_layout ? "; is FirstByte right?" : "");
}

const char *clock_format(char out[CIVIL_TEXT_SIZE],
                         const struct clock_reading *reading) {
  civil_format(out, reading->time, reading->has_seconds);
  if (reading->has_weekday && civil_is_possible(reading->time) &&
      reading->weekday != civil_weekday(reading->time))
    text_append(out, CIVIL_TEXT_SIZE, " (weekday %d)", reading->weekday);
  return out;
}

static struct civil target_time(struct clock_target target, int64_t wall_us) {
  return zone_to_local(target.zone, wall_us / SECOND_US + target.shift_s);
}

int64_t clock_lead_s(const struct clock_reading *reading,
                     struct clock_target target) {
  struct civil right = target_time(target, reading->wall_us);
  if (!reading->has_seconds)
    right.second = 0;
  return civil_to_seconds(reading->time) - civil_to_seconds(right);
}

bool clock_is_off(const struct clock_reading *reading,
                  struct clock_target target) {
  return !civil_is_possible(reading->time) ||
         (reading->has_weekday &&
          reading->weekday != civil_weekday(reading->time)) ||
         llabs(clock_lead_s(reading, target)) >
             (reading->has_seconds ? TOLERANCE_S : TOLERANCE_WITHOUT_SECONDS_S);
}

static bool check_target(struct clock_target target, struct civil time,
                         struct error *error) {
  char shown[CIVIL_TEXT_SIZE];
  civil_format(shown, time, false);
  if (target.shift_s == 0 &&
      (time.year < CLOCK_FIRST_HOST_YEAR || time.year > LAST_YEAR))
    return error_set(error, ERROR_REFUSED,
                     "the host's own clock is not set: it shows %s", shown);
  if (time.year < FIRST_YEAR || time.year > LAST_YEAR)
    return error_set(error, ERROR_INPUT, "%s is not within the years %d to %d",
                     shown, FIRST_YEAR, LAST_YEAR);
  return true;
}

/* One write. CLOCK_FIELD_COUNT is for none. */
struct move {
  enum clock_field field;
  int value;
};

static bool keeps_date_possible(struct face face, struct move move) {
  face.fields[move.field] = move.value;
  struct civil time = time_of(face);
  return civil_is_possible(
      (struct civil){.year = time.year, .month = time.month, .day = time.day});
}

static struct move choose_date_move(struct face now, struct face goal) {
  static const enum clock_field order[] = {CLOCK_FIELD_DAY, CLOCK_FIELD_MONTH,
                                           CLOCK_FIELD_YEAR};
  struct move first = {CLOCK_FIELD_COUNT, 0};
  for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
    struct move move = {order[i], goal.fields[order[i]]};
    if (now.fields[move.field] == move.value)
      continue;
    if (keeps_date_possible(now, move))
      return move;
    if (first.field == CLOCK_FIELD_COUNT)
      first = move;
  }
  /* Several fields are impossible, so no one write can mend the date. */
  return first;
}

/* The date goes first and the minute last, which may restart the seconds. */
static struct move choose_move(const struct profile *profile, struct face now,
                               struct face goal) {
  struct move move = choose_date_move(now, goal);
  /* Midnight must not change the day between a reading and the write that was
   * chosen by it. */
  if (move.field != CLOCK_FIELD_COUNT && now.fields[CLOCK_FIELD_HOUR] == 23 &&
      now.fields[CLOCK_FIELD_MINUTE] >= 58)
    return (struct move){CLOCK_FIELD_MINUTE, 50};

  static const enum clock_field order[] = {CLOCK_FIELD_WEEKDAY,
                                           CLOCK_FIELD_HOUR, CLOCK_FIELD_MINUTE,
                                           CLOCK_FIELD_SECOND};
  for (size_t i = 0; i < ARRAY_SIZE(order) && move.field == CLOCK_FIELD_COUNT;
       i++)
    if (profile->clock[order[i]] &&
        now.fields[order[i]] != goal.fields[order[i]])
      move = (struct move){order[i], goal.fields[order[i]]};
  return move;
}

static bool note_outcome(struct clock_change *change, enum outcome outcome) {
  if (outcome == OUTCOME_DONE || outcome == OUTCOME_UNKNOWN)
    change->outcome = OUTCOME_UNKNOWN;
  change->writes++;
  return outcome == OUTCOME_DONE || outcome == OUTCOME_UNCHANGED;
}

static bool write_field(struct device *device, struct clock_change *change,
                        struct move move, struct error *error) {
  struct write_order order = {.point = device->profile->clock[move.field],
                              .value = move.value};
  struct write_result result;
  device_write(device, &order, &result, error);
  if (note_outcome(change, result.outcome))
    return true;
  /* A field can roll over between the write and its reading back. */
  if (result.sent && error->kind == ERROR_REFUSED && !error->exception &&
      !change->excused)
    return change->excused = true;
  return error_prefix(error, "%s", order.point->name);
}

/* The four words are laid out like the clock in the status table. */
static bool order_clock(struct device *device, struct clock_change *change,
                        struct face goal, struct error *error) {
  const struct point *const *clock = device->profile->clock;
  uint16_t words[APOELMOS_CLOCK_WORDS + POINT_MAX_WIDTH] = {0};
  for (size_t i = 0; i < CLOCK_FIELD_COUNT; i++) {
    const struct point *point = clock[i];
    int at = point && clock[CLOCK_FIELD_SECOND]
                 ? point->address - clock[CLOCK_FIELD_SECOND]->address
                 : -1;
    if (at < 0 || at >= APOELMOS_CLOCK_WORDS)
      return error_set(error, ERROR_INPUT,
                       "function 0x41 needs all seven fields of the clock in "
                       "four registers");
    if (!coding_is_possible(point, device->traits.layout))
      return error_set(error, ERROR_REFUSED,
                       "the byte order is not known; set WordOrder");
    if (!coding_encode(
            point, device->traits.layout,
            coding_unscale(goal.fields[i], point->scale, point->shift),
            &words[at], error))
      return false;
  }
  struct request request = request_write(
      (struct span){TABLE_HOLDING, 0, APOELMOS_CLOCK_WORDS}, words, false);
  request.pdu.bytes[0] = APOELMOS_SET_CLOCK;
  request.form = FORM_HEAD_DATA;
  struct pdu reply;
  enum outcome outcome;
  device_order(device, &request, &reply, &outcome, error);
  /* If the reply was lost, the next reading settles it. */
  return note_outcome(change, outcome) || outcome == OUTCOME_UNKNOWN;
}

static bool finish(struct clock_change *change) {
  change->outcome = change->writes ? OUTCOME_DONE : OUTCOME_UNCHANGED;
  return change->finished = true;
}

static bool refuse_mismatch(const struct clock_change *change,
                            struct civil right, struct error *error) {
  char shown[CIVIL_TEXT_SIZE], wanted[CIVIL_TEXT_SIZE];
  return error_set(error, ERROR_REFUSED,
                   "after it was set, the clock shows %s and not %s",
                   clock_format(shown, &change->after),
                   civil_format(wanted, right, change->after.has_seconds));
}

static bool advance(struct device *device, struct clock_change *change,
                    struct error *error) {
  const struct clock_reading *now = &change->after;
  struct civil right = target_time(change->target, now->wall_us);
  if (!check_target(change->target, right, error))
    return false;
  struct face goal = face_of(right, civil_weekday(right));
  bool off = clock_is_off(now, change->target);
  if (!off && (change->minute_written ||
               (now->has_seconds && clock_lead_s(now, change->target) == 0)))
    return finish(change);

  if (device->profile->vendor == VENDOR_APOELMOS) {
    if (change->minute_written)
      return refuse_mismatch(change, right, error);
    change->minute_written = true;
    return order_clock(device, change, goal, error);
  }
  struct move move =
      choose_move(device->profile, face_of(now->time, now->weekday), goal);
  if (move.field == CLOCK_FIELD_COUNT)
    return finish(change);
  if (change->writes >= MAX_WRITES)
    return refuse_mismatch(change, right, error);
  if (move.field ==
      (now->has_seconds ? CLOCK_FIELD_SECOND : CLOCK_FIELD_MINUTE))
    change->minute_written = true;
  return write_field(device, change, move, error);
}

bool clock_set_step(struct device *device, struct clock_change *change,
                    struct error *error) {
  if (change->steps == 0)
    change->outcome = OUTCOME_REFUSED;
  if (!clock_read(device, &change->after, error))
    return false;
  if (change->steps++ == 0)
    change->before = change->after;
  return advance(device, change, error);
}

bool clock_set(struct device *device, struct clock_change *change,
               struct error *error) {
  while (!change->finished)
    if (!clock_set_step(device, change, error))
      return false;
  return true;
}
