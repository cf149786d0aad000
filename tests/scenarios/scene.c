#include "tests/scenarios/scene.h"

#include <string.h>

static const char *or_else(const char *text, const char *fallback) {
  return text ? text : fallback;
}

struct scene scene_start(struct scene_options options) {
  const char *line = or_else(options.line, "tcp 0");
  const char *simulated = or_else(options.simulated, options.model);
  int model_length = (int)strcspn(simulated, " ");
  struct sim *sim =
      simulator_start("line bus %s; instrument dev %.*s 1%s", line,
                      model_length, simulated, simulated + model_length);
  const char *link = test_format(
      "%s%sTimeout %g\n%s", simulator_link(sim, "bus"),
      strstr(line, "rtu-over-tcp") ? "Framing \"rtu\"\n" : "",
      options.timeout_s > 0 ? options.timeout_s : 10, or_else(options.bus, ""));
  if (options.statements)
    simulator_apply(sim, "%s", options.statements);

  const char *bus =
      collectd_bus("bus", link,
                   collectd_instrument("dev", options.model, 1,
                                       or_else(options.instrument, "")));
  const char *plugin =
      collectd_plugin(test_format("%s\n%s", or_else(options.plugin, ""), bus));
  const char *config =
      test_format("%s\n%s", or_else(options.before, ""), plugin);
  return (struct scene){sim, collectd_start_with(options.collectd, config)};
}

void scene_pass_cycles(struct scene scene, size_t count) {
  collectd_await_more(scene.collectd, "dev/bool-up", count);
}

size_t scene_notifications(struct scene scene) {
  return collectd_count_notifications(scene.collectd, SEEN_ANY, "*", "");
}

void assert_always(struct collectd *collectd, const char *identifier,
                   double value) {
  struct seen_values values = collectd_values(collectd, identifier);
  if (values.count == 0)
    test_fail("%s has had no value", identifier);
  for (size_t i = 0; i < values.count; i++)
    if (values.at[i].value != value)
      test_fail("%s was %.17g, not %.17g", values.at[i].identifier,
                values.at[i].value, value);
}

void assert_never_published(struct collectd *collectd, const char *identifier) {
  struct seen_values values = collectd_values(collectd, identifier);
  if (values.count > 0)
    test_fail("%s was published as %.17g", values.at[0].identifier,
              values.at[0].value);
}

struct seen_notification scene_await_down(struct scene scene,
                                          const char *cause) {
  struct seen_notification failure = collectd_await_notification(
      scene.collectd, SEEN_FAILURE, "dev/bool-up", "dev");
  assert_contains(failure.message, cause);
  collectd_await_value(scene.collectd, "dev/bool-up", 0);
  return failure;
}

void scene_await_recovery(struct scene scene) {
  struct collectd *collectd = scene.collectd;
  collectd_await_notification(collectd, SEEN_OKAY, "dev/bool-up", "dev");
  collectd_await_value(collectd, "dev/bool-up", 1);
  scene_pass_cycles(scene, 2);
  assert_int_equal(
      collectd_count_notifications(collectd, SEEN_FAILURE, "*", ""), 1);
  assert_int_equal(scene_notifications(scene), 2);
  assert_int_equal(collectd_count_log(collectd, "not answering"), 1);
  assert_int_equal(collectd_count_log(collectd, "answering again"), 1);
}
