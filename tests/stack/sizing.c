/* `make sizing`: what a value costs on the network and in VictoriaMetrics. */
#include "tests/stack/centre.h"
#include "tests/stack/database.h"
#include "tests/stack/showroom.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define SERIES 20
#define STEP_S 10
#define STEPS 8640 /* a day */

static void print_series(struct collectd *collectd, const char *model) {
  struct seen_values values =
      collectd_values(collectd, test_format("%s/*", model));
  json_t *seen = json_keep(json_object());
  for (size_t i = 0; i < values.count; i++)
    json_object_set_new(seen, values.at[i].identifier, json_true());
  printf("%zu series of %s\n", json_object_size(seen), model);
}

static void network(void **state) {
  (void)state;
  struct centre centre =
      centre_start("<Plugin network>\nReportStats true\n</Plugin>\n");
  struct collectd *line = collectd_start(test_format(
      "%s%s", centre_line_config(centre), showroom_config(showroom_start())));
  collectd_await_more(line, "htceramic/bool-up", 20);
  collectd_stop(line);
  double bytes =
      collectd_await_more(centre.collectd, "central/network/if_octets", 5)
          .value;
  size_t values = collectd_values(centre.collectd, "*/*").count;
  printf("%.1f bytes of UDP payload a value\n", bytes / (double)values);
  for (const char *const *model =
           WORDS("il-rg-1", "ht40a", "apoelmos-ap21", "htceramic",
                 "apoelmos-panelmeter", "ecograph-t");
       *model; model++)
    print_series(line, *model);
}

static const struct signal {
  double swing, noise, resolution;
} steady = {0, 0, 1}, kiln = {600, 0.5, 0.1}, noisy = {50, 1, 0.0001};

static const char *write_day(const struct signal *signal) {
  const char *path = scratch_path("day");
  FILE *file = fopen(path, "we");
  assert_non_null(file);
  long long start_s = time(NULL) - 86400;
  unsigned short seed[3] = {1, 2, 3};
  for (int series = 0; series < SERIES; series++)
    for (long long step = 0; step < STEPS; step++) {
      double value =
          signal->swing * (1 + sin(2 * M_PI * (double)step / STEPS)) +
          signal->noise * erand48(seed);
      fprintf(file, "sample;series=%d %.15g %lld\n", series,
              round(value / signal->resolution) * signal->resolution,
              start_s + step * STEP_S);
    }
  assert_int_equal(fclose(file), 0);
  return path;
}

/* The sum of the server's own metrics that start so. */
static double measure(struct centre centre, const char *start) {
  double sum = 0;
  const char *text = database_get(centre.database_port, "metrics");
  for (; (text = strstr(text, start)); text++)
    sum += strtod(strchr(text, ' '), NULL);
  return sum;
}

static void disk(void **state) {
  struct centre centre = centre_start("");
  assert_status(RUN("socat", "-u", write_day(*state),
                    test_format("TCP:127.0.0.1:%d", centre.graphite_port)),
                0);
  WAIT_UNTIL(measure(centre, "vm_rows{type=\"storage/") == SERIES * STEPS &&
                 measure(centre, "vm_pending_rows{type=\"storage") == 0,
             "every row");
  printf("%.2f bytes on disk a value\n",
         measure(centre, "vm_data_size_bytes{type=\"storage/") /
             (SERIES * STEPS));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(network),
      TEST_WITH("a steady value", disk, &steady),
      TEST_WITH("a kiln's temperature", disk, &kiln),
      TEST_WITH("a noisy float", disk, &noisy),
  };
  return RUN_TESTS(tests);
}
