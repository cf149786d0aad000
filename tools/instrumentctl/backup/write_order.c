#include "tools/instrumentctl/backup/write_order.h"

#include "tools/instrumentctl/autostart.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Values past their limits can undo each other, and are then tried again. */
#define MAX_PASSES 8
/* Bounds on what a profile's limits can make of this. */
#define MAX_DEPTH 1000
#define MAX_STEPS (50 * PROFILE_MAX_POINTS)

enum phase {
  PHASE_DISARM,
  PHASE_CONDITIONS, /* of `range_if` */
  /* What these accept depends on the hardware, which no profile tells: a
   * refusal should come before anything else has changed. */
  PHASE_SENSOR,
  PHASE_SCALE,
  PHASE_PAST_LIMITS,
  PHASE_VALUES,
  PHASE_LIMITS,
  PHASE_AUTOSTART,
  PHASE_ARM,
  PHASE_COMMUNICATION,
  PHASE_ADDRESS, /* nothing answers at the old one afterwards */
  PHASE_COUNT,
};

struct state {
  double held;     /* after the steps so far */
  unsigned visits; /* calls of place() under way */
  bool is_limit;
};

struct planner {
  const struct inventory *settings;
  struct state *states;
  struct order *order;
  unsigned depth;
  struct error *error;
};

static struct state *state_of(const struct planner *planner,
                              const struct setting *setting) {
  return &planner->states[setting - planner->settings->items];
}

static const struct setting *limit_of(const struct inventory *settings,
                                      const struct setting *setting,
                                      bool upper) {
  const struct point *point = setting->point;
  return inventory_of(settings, upper ? point->max.point : point->min.point);
}

static bool accepts(double limit, bool upper, double wire) {
  return upper ? wire <= limit : wire >= limit;
}

const struct setting *order_broken_limit(const struct inventory *settings,
                                         const struct setting *setting) {
  if (point_code_by_wire(setting->point, setting->wanted))
    return NULL;
  for (int upper = 0; upper <= 1; upper++) {
    const struct setting *limit = limit_of(settings, setting, upper);
    if (limit && !accepts(limit->wanted, upper, setting->wanted))
      return limit;
  }
  return NULL;
}

static bool refuse(const struct planner *planner,
                   const struct setting *setting) {
  return error_set(planner->error, ERROR_INPUT,
                   "the instrument's limits accept the value of %s in no order "
                   "of writing; correct it, or remove it from the file",
                   setting->point->name);
}

static bool append(struct planner *planner, const struct setting *setting,
                   double wire) {
  struct order *order = planner->order;
  if (order->count == order->capacity) {
    size_t capacity = order->capacity ? 2 * order->capacity : 64;
    struct step *steps = reallocarray(order->steps, capacity, sizeof(*steps));
    if (!steps)
      return error_no_memory(planner->error);
    order->steps = steps;
    order->capacity = capacity;
  }
  order->steps[order->count++] = (struct step){setting, wire};
  state_of(planner, setting)->held = wire;
  return true;
}

/* Where to move a limit so that it accepts `wire`: to its own final value if
 * that will do. One that is itself waiting for this write, as when a low limit
 * stands above its high one, has to go where it is accepted at once. */
static double make_way(const struct planner *planner,
                       const struct setting *limit, bool upper, double wire) {
  if (state_of(planner, limit)->visits == 0)
    return accepts(limit->wanted, upper, wire) ? limit->wanted : wire;
  const struct setting *other = limit_of(planner->settings, limit, !upper);
  double held = other ? state_of(planner, other)->held : wire;
  return upper ? fmax(wire, held) : fmin(wire, held);
}

static bool is_possible(const struct setting *setting, double wire) {
  const struct point *point = setting->point;
  struct error error;
  double rounded;
  return setting_is_kept(point) && !isnan(setting->wanted) &&
         (setting->chosen || !point->communication) &&
         write_check_value(
             point, coding_scale(wire, setting->wanted_scale, point->shift),
             setting->wanted_scale,
             point->min.point ? -INFINITY : point->min.number,
             point->max.point ? INFINITY : point->max.number, &rounded, &error);
}

/* Gives the setting that value, after moving the limits that are in the way. */
static bool place(struct planner *planner, const struct setting *setting,
                  double wire) {
  struct state *state = state_of(planner, setting);
  if (state->visits > 1 || planner->depth == MAX_DEPTH ||
      planner->order->count >= MAX_STEPS || !is_possible(setting, wire))
    return refuse(planner, setting);

  bool done = true, is_code = point_code_by_wire(setting->point, wire);
  state->visits++;
  planner->depth++;
  for (int upper = 0; done && !is_code && upper <= 1; upper++) {
    const struct setting *limit = limit_of(planner->settings, setting, upper);
    if (limit && !accepts(state_of(planner, limit)->held, upper, wire))
      done = place(planner, limit, make_way(planner, limit, upper, wire));
  }
  planner->depth--;
  state->visits--;
  return done && append(planner, setting, wire);
}

static bool is_pending(const struct planner *planner,
                       const struct setting *setting) {
  return !isnan(setting->wanted) &&
         state_of(planner, setting)->held != setting->wanted;
}

static enum phase phase_of(const struct planner *planner,
                           const struct setting *setting) {
  if (setting->is_condition)
    return PHASE_CONDITIONS;
  if (strcmp(setting->point->name, "sensor") == 0)
    return PHASE_SENSOR;
  if (setting->gives_scale || strcmp(setting->point->name, "decimals") == 0)
    return PHASE_SCALE;
  if (setting->point->communication)
    return strcmp(setting->point->name, "address") == 0 ? PHASE_ADDRESS
                                                        : PHASE_COMMUNICATION;
  enum autostart_role role = autostart_role(setting->point);
  if (role == AUTOSTART_TIME)
    return PHASE_AUTOSTART;
  if (role != AUTOSTART_NONE)
    return autostart_may_arm(setting->point, setting->wanted) ? PHASE_ARM
                                                              : PHASE_DISARM;
  if (order_broken_limit(planner->settings, setting))
    return PHASE_PAST_LIMITS;
  return state_of(planner, setting)->is_limit ? PHASE_LIMITS : PHASE_VALUES;
}

static bool run_phase(struct planner *planner, enum phase phase) {
  const struct inventory *settings = planner->settings;
  for (unsigned pass = 0;; pass++) {
    size_t steps = planner->order->count;
    for (size_t i = 0; i < settings->count; i++) {
      /* A chain that is out of order is undone least from its far end. */
      const struct setting *setting =
          &settings->items[phase == PHASE_PAST_LIMITS ? settings->count - 1 - i
                                                      : i];
      if (!is_pending(planner, setting) || phase_of(planner, setting) != phase)
        continue;
      if (pass == MAX_PASSES)
        return refuse(planner, setting);
      if (!place(planner, setting, setting->wanted))
        return false;
    }
    if (planner->order->count == steps)
      return true;
  }
}

bool order_make(struct order *order, const struct inventory *settings,
                struct error *error) {
  struct planner planner = {
      .settings = settings,
      .states = calloc(settings->count + 1, sizeof(struct state)),
      .order = order,
      .error = error,
  };
  if (!planner.states)
    return error_no_memory(error);
  for (size_t i = 0; i < settings->count; i++) {
    planner.states[i].held = settings->items[i].reading.wire;
    for (int upper = 0; upper <= 1; upper++) {
      const struct setting *limit =
          limit_of(settings, &settings->items[i], upper);
      if (limit)
        state_of(&planner, limit)->is_limit = true;
    }
  }

  bool done = true;
  for (int phase = 0; done && phase < PHASE_COUNT; phase++) {
    if (phase == PHASE_AUTOSTART)
      order->first_late = order->count;
    done = run_phase(&planner, (enum phase)phase);
  }
  for (size_t i = 0; done && i < settings->count; i++)
    if (is_pending(&planner, &settings->items[i]))
      done = refuse(&planner, &settings->items[i]);
  free(planner.states);
  return done;
}

void order_finish(struct order *order) {
  free(order->steps);
  *order = (struct order){0};
}
