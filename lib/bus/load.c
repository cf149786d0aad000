#include "bus/load.h"

#include <math.h>

/* An overload is over only below this, so that it is not said again and again
 * at the edge. */
#define RELIEVED_DEMAND 0.9

void load_add_claim(struct bus *bus, struct claim *claim, int64_t interval_us) {
  if (!bus->claims || interval_us < bus->shortest_interval_us)
    bus->shortest_interval_us = interval_us;
  claim->next = bus->claims;
  bus->claims = claim;
}

int64_t load_period_us(const struct bus *bus) {
  return bus->shortest_interval_us > SECOND_US ? bus->shortest_interval_us
                                               : SECOND_US;
}

/* Returns whether every share in the sum has been measured. */
static bool weigh_demand(struct bus *bus) {
  bool measured = true;
  bus->demand = 0;
  for (const struct claim *claim = bus->claims; claim; claim = claim->next) {
    struct share share = claim->weigh(claim->context);
    bus->demand += share.fraction;
    measured = measured && share.measured;
  }
  return measured;
}

static void judge_demand(struct bus *bus) {
  bool measured = weigh_demand(bus);
  if (!bus->overloaded && measured && bus->demand > 1 &&
      bus_missed_periods(bus) > 0) {
    bus->overloaded = true;
    sink_log(bus->sink, LEVEL_WARNING,
             "bus %s is overloaded: the configured polls need %.2f s of bus "
             "time each second, so every interval is stretched %.2f times; "
             "raise Interval or Baudrate, or collect fewer points",
             bus->names->name, bus->demand, bus->demand);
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
  return bus->demand > 1 ? llround((double)period_us * bus->demand) : period_us;
}
