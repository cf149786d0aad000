/* What is wrong with a route, as conditions of the instrument that it writes
 * to. They share one identifier. For that instrument's worker. */
#pragma once

#include "route/route.h"

enum route_topic {
  ROUTE_WRITING, /* see route_report() */
  ROUTE_LAPSE,   /* a refresh came too late */
  ROUTE_IGNORED, /* a setting keeps the instrument from following the feed */
  ROUTE_TOPIC_COUNT,
};

void route_claim(const struct route *route, enum route_topic topic);
bool route_has_condition(const struct route *route, enum route_topic topic);
void route_raise(const struct route *route, enum route_topic topic,
                 enum severity severity, uint64_t cause, const char *message);
void route_relieve(const struct route *route, enum route_topic topic,
                   const char *message);

/* What became of a value. With PROBLEM_NONE, `message` is the all-clear. */
void route_report(struct route *route, enum route_problem problem,
                  const char *message);
