/* A run that times out, and a second run that opens the link while the first
 * one's replies are still to come. */
#include "device/device.h"
#include "model/catalog.h"
#include "tests/soak/links.h"
#include "tests/support/simulator.h"
#include "tests/support/test.h"
#include "tests/support/virtual_link.h"

struct site {
  struct sim *sim;
  const struct profile *profile;
  struct link_settings settings;
  int64_t now_us;
};

static void free_catalog(void *catalog) { catalog_free(catalog); }
static void free_sim(void *sim) { sim_free(sim); }

/* Each register holds its address. */
static struct site site_new(const struct link_kind *kind, const char *faults) {
  struct error error;
  struct catalog *catalog = catalog_new(&error);
  test_defer(NULL, free_catalog, catalog);
  assert_true(catalog_add_folder(
      catalog, TEST_SOURCE_DIR "/tests/soak/profiles", &error));
  struct site site = {sim_new_virtual(&error),
                      catalog_get(catalog, "scattered", &error), link_defaults,
                      SECOND_US};
  test_defer(NULL, free_sim, site.sim);
  simulator_apply(site.sim,
                  "line bus %s; instrument u plain 1; set u 10 10; set u 20 "
                  "20; set u 30 30; fault bus keeps-replies; %s; %s",
                  kind->line,
                  kind->bit & HEADERS ? "fault bus newest-transaction" : "",
                  faults);
  link_kind_apply(kind->line, &site.settings);
  return site;
}

/* Reads the registers in one run. Returns how many it got; a wrong one fails
 * the case. */
static size_t run(struct site *site, const uint16_t *addresses, size_t count) {
  struct error error;
  struct line line;
  line_init(&line, &site->settings, &site->profile, 1);
  line.link = virtual_link_new(&line.settings, -1, &error);
  struct virtual_link *link = (struct virtual_link *)line.link;
  link->sim = site->sim;
  link->line = "bus";
  virtual_link_advance(link, site->now_us);
  struct device device;
  device_init(&device, &line, site->profile,
              &(struct device_settings){.address = 1});

  size_t got = 0;
  uint16_t word = 0;
  while (got < count &&
         device_read(&device, (struct span){TABLE_HOLDING, addresses[got], 1},
                     0, &word, &error) &&
         word == addresses[got]) {
    got++;
    word = 0;
  }
  site->now_us = link->now_us;
  device_finish(&device);
  line_finish(&line);
  if (word != 0)
    test_fail("register %u read %u", addresses[got], word);
  return got;
}

static void an_earlier_runs_reply_is_never_a_value(void **state) {
  (void)state;
  static const uint16_t first[] = {10}, second[] = {20, 30};
  for (size_t i = 0; i < ARRAY_SIZE(link_kinds); i++) {
    struct site site = site_new(&link_kinds[i], "");
    size_t got = 0;
    for (int late_ms = 1050; late_ms < 2500; late_ms += 7) {
      for (int count = 1; count <= 2; count++) {
        simulator_apply(site.sim, "fault u late %.3f count %d", late_ms / 1e3,
                        count);
        assert_int_equal(run(&site, first, 1), 0);
        got += run(&site, second, 2);
        simulator_apply(site.sim, "mend u");
        site.now_us += 10 * SECOND_US;
      }
    }
    assert_true(got > 100);
  }
}

/* The old request is answered, and those that came meanwhile are lost, as on a
 * real serial line. */
static void nor_when_the_unit_was_deaf_meanwhile(void **state) {
  (void)state;
  static const uint16_t first[] = {10}, second[] = {20, 30};
  for (size_t i = 0; i < ARRAY_SIZE(link_kinds); i++) {
    struct site site = site_new(&link_kinds[i], "");
    for (int late_ms = 1050; late_ms < 1500; late_ms += 3) {
      simulator_apply(site.sim,
                      "fault u late %.3f count 1; fault u dead skip 1 count 2",
                      late_ms / 1e3);
      assert_int_equal(run(&site, first, 1), 0);
      assert_int_equal(run(&site, second, 2), 2);
      site.now_us += 10 * SECOND_US;
    }
  }
}

/* Its one reply falls on each moment of the run in turn. */
static void nor_is_a_second_masters(void **state) {
  (void)state;
  static const uint16_t addresses[] = {10, 20, 30};
  for (size_t i = 0; i < ARRAY_SIZE(link_kinds); i++) {
    if (!(link_kinds[i].bit & CHECKSUMS))
      continue;
    struct site site = site_new(&link_kinds[i], "set u 40 40");
    for (int ms = 1; ms < 200; ms++) {
      sim_advance(site.sim, site.now_us);
      simulator_apply(site.sim, "at %.3f overhear u 3 40", ms / 1e3);
      assert_int_equal(run(&site, addresses, 3), 3);
      site.now_us += 10 * SECOND_US;
    }
  }
}

static void a_healthy_unit_pays_one_request_once(void **state) {
  (void)state;
  static const uint16_t addresses[] = {10, 20, 30, 10, 20, 30};
  for (size_t i = 0; i < ARRAY_SIZE(link_kinds); i++) {
    struct site site = site_new(&link_kinds[i], "");
    assert_int_equal(run(&site, addresses, 6), 6);
    assert_int_equal(sim_count(site.sim, "u", SIM_REQUESTS), 7);
    assert_true(site.now_us < SECOND_US + 400 * MILLISECOND_US);
  }
}

static void a_slow_or_sleeping_unit_is_read_in_one_run(void **state) {
  (void)state;
  static const uint16_t addresses[] = {10, 20, 30};
  static const char *const faults[] = {
      "fault u late 0.45", "fault u slow 0 0.45",
      "fault u ignores-functions; fault u dozes 2", "fault u busy 0.05"};
  for (size_t i = 0; i < ARRAY_SIZE(link_kinds); i++) {
    for (size_t k = 0; k < ARRAY_SIZE(faults); k++) {
      struct site site = site_new(&link_kinds[i], faults[k]);
      assert_int_equal(run(&site, addresses, 3), 3);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(an_earlier_runs_reply_is_never_a_value),
      TEST(nor_when_the_unit_was_deaf_meanwhile),
      TEST(nor_is_a_second_masters),
      TEST(a_healthy_unit_pays_one_request_once),
      TEST(a_slow_or_sleeping_unit_is_read_in_one_run),
  };
  return RUN_TESTS(tests);
}
