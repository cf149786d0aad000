#include "route/route_conditions.h"

#include "instrument/conditions.h"

#include <ctype.h>

static struct subject subject_of(const struct route *route,
                                 enum route_topic topic) {
  static const char *const topics[ROUTE_TOPIC_COUNT] = {"route", "lapse",
                                                        "ignored"};
  return (struct subject){route->settings.name, route->point->type,
                          route->point->name, topics[topic]};
}

void route_claim(const struct route *route, enum route_topic topic) {
  condition_claim(route->instrument, subject_of(route, topic));
}

bool route_has_condition(const struct route *route, enum route_topic topic) {
  return condition_find(route->instrument, subject_of(route, topic));
}

void route_raise(const struct route *route, enum route_topic topic,
                 enum severity severity, uint64_t cause, const char *message) {
  /* A stop breaks off the request that is under way. */
  if (route->instrument->bus->stopping || route->leaving)
    return;
  char label[2 * NAME_SIZE + 16];
  text_format(label, sizeof(label), "%s (route %s)", route->point->name,
              route->settings.name);
  struct evidence evidence = {
      .severity = severity, .cause = cause, .label = label};
  condition_raise(route->instrument, subject_of(route, topic), evidence, "%s",
                  message);
}

void route_relieve(const struct route *route, enum route_topic topic,
                   const char *message) {
  condition_end(route->instrument, subject_of(route, topic), "%s", message);
}

/* A hash of the words, which the numbers among them do not change. */
static uint64_t gist_of(const char *message) {
  uint64_t hash = 0;
  for (; *message; message++)
    if (isalpha((unsigned char)*message))
      hash = 31 * hash + (unsigned char)*message;
  return hash;
}

void route_report(struct route *route, enum route_problem problem,
                  const char *message) {
  route->problem = problem;
  if (problem == PROBLEM_NONE) {
    route_relieve(route, ROUTE_WRITING, message);
    return;
  }
  /* A recorder is told that its value is invalid; a controller is not. */
  bool mild = route->target->status_word &&
              (problem == PROBLEM_STALE || problem == PROBLEM_VALUE);
  /* A failure is news again if it has another reason, or if its source has been
   * away since, like one that somebody puts by hand. */
  uint64_t gist = problem == PROBLEM_VALUE ? gist_of(message) : 0;
  route_raise(route, ROUTE_WRITING, mild ? SEVERITY_WARNING : SEVERITY_FAILURE,
              (gist + (route->episode << 32)) << 8 | problem, message);
}
