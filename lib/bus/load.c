#include "bus/load.h"

#include "bus/instrument.h"

#include <math.h>

/* An overload is over only below this, so that it is not said again and again
 * at the edge. */
#define RELIEVED_DEMAND 0.9

int64_t load_period_us(const struct bus *bus) {
  int64_t shortest_us = NEVER_US;
  for (const struct instrument *each = bus->instruments; each;
       each = each->next)
    if (each->interval_us < shortest_us)
      shortest_us = each->interval_us;
  return shortest_us > SECOND_US ? shortest_us : SECOND_US;
}

/* Returns whether every poll in the sum has been measured. */
static bool weigh_demand(struct bus *bus) {
  bool measured = true;
  bus->demand = 0;
  for (const struct instrument *each = bus->instruments; each;
       each = each->next) {
    if (each->health.presence == PRESENCE_DOWN)
      continue;
    measured = measured && each->health.presence == PRESENCE_UP;
    for (size_t i = 0; i < each->poll_count; i++) {
      const struct poll *poll = &each->polls[i];
      bus->demand += (double)poll->cost_us / (double)poll->task.period_us;
    }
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
  if (!bus->instruments || now_us <= bus->load_since_us)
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
    bus->sink->sample(bus->sink->context, &sample);
    sample.identifier.type = "derive";
    sample.identifier.name = "missed_periods";
    sample.value = (double)bus_missed_periods(bus);
    bus->sink->sample(bus->sink->context, &sample);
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
  if (!bus->instruments)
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
