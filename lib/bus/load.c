#include "bus/load.h"

#include <math.h>

/* An overload is over only below this, so that it is not said again and again
 * at the edge. */
#define RELIEVED_DEMAND 0.9
/* Feeds slow down to keep the demand at this, which leaves room for retries and
 * background work. They never give way below their own share. */
#define EASY_DEMAND 0.8
#define ROUTE_SHARE 0.5
/* About what the polls get, however much the routes ask for. */
#define LEAST_POLL_SHARE 0.1

void load_add_claim(struct bus *bus, struct claim *claim, int64_t interval_us) {
  if (!bus->claims || interval_us < bus->shortest_interval_us)
    bus->shortest_interval_us = interval_us;
  claim->next = bus->claims;
  bus->claims = claim;
}

void load_add_route(struct bus *bus, struct claim *claim) {
  claim->next = bus->route_claims;
  bus->route_claims = claim;
}

int64_t load_period_us(const struct bus *bus) {
  return bus->shortest_interval_us > SECOND_US ? bus->shortest_interval_us
                                               : SECOND_US;
}

static void weigh_routes(struct bus *bus, double poll_demand) {
  double wanted = 0, least = 0;
  for (const struct claim *claim = bus->route_claims; claim;
       claim = claim->next) {
    struct share share = claim->weigh(claim->context);
    wanted += share.idle ? 0 : share.fraction;
    least += share.idle ? 0 : share.least;
  }
  double allowed = fmax(ROUTE_SHARE, EASY_DEMAND - poll_demand);
  bus->route_demand = fmax(least, fmin(wanted, allowed));
  bus->ease =
      wanted > least ? (wanted - bus->route_demand) / (wanted - least) : 0;
}

/* Returns whether every poll in the sum has been measured. */
static bool weigh_demand(struct bus *bus) {
  bool measured = true;
  double poll_demand = 0;
  for (const struct claim *claim = bus->claims; claim; claim = claim->next) {
    struct share share = claim->weigh(claim->context);
    poll_demand += share.fraction;
    measured = measured && share.measured;
  }
  weigh_routes(bus, poll_demand);
  bus->demand = poll_demand + bus->route_demand;
  bus->schedule.stretch =
      fmax(1, poll_demand / fmax(1 - bus->route_demand, LEAST_POLL_SHARE));
  return measured;
}

/* Idle feeds count too, so that this is known before a firing. */
static void judge_feeds(struct bus *bus) {
  double least = 0;
  unsigned count = 0;
  for (const struct claim *claim = bus->route_claims; claim;
       claim = claim->next) {
    struct share share = claim->weigh(claim->context);
    if (share.expires && !share.measured)
      return;
    least += share.expires ? share.least : 0;
    count += share.expires;
  }
  double room = 1 - LEAST_POLL_SHARE;
  if (!bus->feeds_overloaded && least > room) {
    bus->feeds_overloaded = true;
    sink_log(
        bus->sink, LEVEL_WARNING,
        "bus %s is overloaded by its feeds: %u of them need %.2f s of bus "
        "time each second at their slowest safe pace, and %.2f s is there, "
        "so they may lapse; raise the instruments' time-out (rtI) or "
        "Baudrate, or move some to another bus",
        bus->names->name, count, least, room);
  } else if (bus->feeds_overloaded && least < RELIEVED_DEMAND * room) {
    bus->feeds_overloaded = false;
    sink_log(bus->sink, LEVEL_NOTICE, "bus %s has room for its feeds again",
             bus->names->name);
  }
}

void load_review_routes(struct bus *bus) {
  weigh_demand(bus);
  judge_feeds(bus);
}

static void warn_of_overload(const struct bus *bus) {
  char routes[64] = "";
  if (bus->route_demand > 0)
    text_format(routes, sizeof(routes), " (%.2f s of it for feeds)",
                bus->route_demand);
  sink_log(
      bus->sink, LEVEL_WARNING,
      "bus %s is overloaded: the configured polls%s need %.2f s of bus "
      "time each second%s, so every interval is stretched %.2f times; "
      "raise Interval or Baudrate, or collect fewer points. An existing RRD "
      "file gets no more rows once its samples are further apart than its "
      "heartbeat, usually twice the Interval: lengthen that with "
      "rrdtool tune FILE --heartbeat value:SECONDS, to %.0f times the Interval",
      bus->names->name, routes[0] ? " and feeds" : "", bus->demand, routes,
      bus->schedule.stretch, ceil(2 * bus->schedule.stretch));
}

static void judge_demand(struct bus *bus) {
  bool measured = weigh_demand(bus);
  if (!bus->overloaded && measured && bus->demand > 1 &&
      bus_missed_periods(bus) > 0) {
    bus->overloaded = true;
    warn_of_overload(bus);
  } else if (bus->overloaded && bus->demand < RELIEVED_DEMAND) {
    bus->overloaded = false;
    sink_log(bus->sink, LEVEL_NOTICE, "bus %s keeps up again, at %.0f%% load",
             bus->names->name, 100 * bus->demand);
  }
}

void load_publish(struct bus *bus) {
  int64_t now_us = bus_now_us(bus);
  if (!bus->claims || now_us <= bus->load_since_us)
    return;
  bus->load = fmin(1, (double)(bus->line.busy_us - bus->load_busy_us) /
                          (double)(now_us - bus->load_since_us));
  bus->load_since_us = now_us;
  bus->load_busy_us = bus->line.busy_us;

  for (const struct bus_name *name = bus->names; name; name = name->next) {
    struct sample sample = {
        .identifier = {bus->hostname, INSTRUMENT_PLUGIN, name->instance,
                       "percent", "load"},
        .value = round(1000 * bus->load) / 10,
        .wall_us = line_wall_us(&bus->line),
        .interval_us = load_period_us(bus),
    };
    sink_sample(bus->sink, &sample);
    sample.identifier.type = "derive";
    sample.identifier.name = "missed_periods";
    sample.value = (double)bus_missed_periods(bus);
    sink_sample(bus->sink, &sample);
  }
}

/* Urgent only so that it runs between the requests of a long poll. */
static void run(void *context) {
  struct bus *bus = context;
  int64_t every_us = load_period_us(bus), due_us = bus->load_task.due_us;
  judge_demand(bus);
  load_publish(bus);
  due_us += ((bus_now_us(bus) - due_us) / every_us + 1) * every_us;
  bus_schedule(bus, &bus->load_task, due_us);
}

void load_schedule(struct bus *bus, int64_t start_us) {
  if (!bus->claims)
    return;
  weigh_demand(bus);
  bus->load_since_us = start_us;
  bus->load_task =
      (struct task){.kind = TASK_URGENT, .run = run, .context = bus};
  bus_schedule(bus, &bus->load_task, bus->load_since_us + load_period_us(bus));
}

int64_t load_stretch_us(const struct bus *bus, int64_t period_us) {
  return llround((double)period_us * bus->schedule.stretch);
}
