/* The stock modbus plugin and ours, each in a real collectd, on the same random
 * blocks and registers: every series must be the same. STOCK_SEEDS=FIRST,COUNT
 * in the environment tries other seeds. */
#include "tests/plant/random_stock.h"
#include "tests/support/support.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FIRST_SEED 25
#define SEEDS 8
#define SAMPLES 2
#define CENSUS_PAUSE_US 200000
#define MOST_SERIES 1024

struct summary {
  struct seen_value last;
  size_t count;
  bool steady;
};

struct census {
  struct summary at[MOST_SERIES];
  size_t count;
};

static bool same_number(double a, double b) {
  return a == b || (isnan(a) && isnan(b));
}

static struct summary *find(struct census *census, const char *identifier) {
  for (size_t i = 0; i < census->count; i++)
    if (strcmp(census->at[i].last.identifier, identifier) == 0)
      return &census->at[i];
  return NULL;
}

static void take_census(struct collectd *collectd, struct census *census) {
  struct seen_values values = collectd_values(collectd, "*/modbus-*/*");
  census->count = 0;
  for (const struct seen_value *seen = values.at;
       seen < values.at + values.count; seen++) {
    struct summary *summary = find(census, seen->identifier);
    if (!summary) {
      assert_true(census->count < MOST_SERIES);
      summary = &census->at[census->count++];
      *summary = (struct summary){.last = *seen, .steady = true};
    }
    summary->steady =
        summary->steady && same_number(summary->last.value, seen->value);
    summary->last = *seen;
    summary->count++;
  }
}

/* Where a type that counts cannot hold the value, C does not say what the stock
 * plugin publishes. We publish nothing, and say so. */
static bool is_no_count(struct collectd *ours, const char *identifier) {
  static const char *const counting[] = {"/derive", "/counter", "/absolute",
                                         "/total_bytes", "/My_Count"};
  bool counts = false;
  for (size_t i = 0; i < ARRAY_SIZE(counting); i++)
    counts = counts || strncmp(strrchr(identifier, '/'), counting[i],
                               strlen(counting[i])) == 0;
  char glob[2 * 1024], *end = glob;
  for (const char *at = identifier; *at; at++) {
    if (strchr("*?[\\", *at))
      *end++ = '\\';
    *end++ = *at;
  }
  *end = '\0';
  return counts && collectd_count_notifications(ours, SEEN_ANY, glob,
                                                "can make no count") +
                           collectd_count_notifications(
                               ours, SEEN_ANY, glob, "the instrument sends") >
                       0;
}

struct pair {
  struct collectd *stock, *ours;
  struct census theirs, own;
  char difference[1024];
};

static bool differ(struct pair *pair, const char *identifier, const char *how) {
  snprintf(pair->difference, sizeof(pair->difference), "%s: %s", identifier,
           how);
  return false;
}

static bool agree_on(struct pair *pair, const struct summary *theirs) {
  const char *identifier = theirs->last.identifier;
  const struct summary *own = find(&pair->own, identifier);
  if (!own)
    return is_no_count(pair->ours, identifier) ||
           differ(pair, identifier, "only stock has it");
  if (own->count < SAMPLES || theirs->count < SAMPLES)
    return differ(pair, identifier, "too few values");
  if (!own->steady)
    test_fail("%s changed, and its registers did not", identifier);
  char how[160];
  snprintf(how, sizeof(how), "%.17g every %g s, and stock has %.17g every %g s",
           own->last.value, own->last.interval_s, theirs->last.value,
           theirs->last.interval_s);
  return (same_number(own->last.value, theirs->last.value) &&
          fabs(own->last.interval_s - theirs->last.interval_s) < 1e-6) ||
         differ(pair, identifier, how);
}

/* On a busy machine the stock plugin can take a late reply for another value,
 * so it is the latest values that must come to agree. */
static bool agree(struct pair *pair) {
  take_census(pair->stock, &pair->theirs);
  take_census(pair->ours, &pair->own);
  for (size_t i = 0; i < pair->theirs.count; i++)
    if (!agree_on(pair, &pair->theirs.at[i]))
      return false;
  for (size_t i = 0; i < pair->own.count; i++)
    if (!find(&pair->theirs, pair->own.at[i].last.identifier))
      return differ(pair, pair->own.at[i].last.identifier, "only we have it");
  return pair->own.count > 0 || differ(pair, "*", "no series");
}

/* One read thread, or stock hosts that share the port would talk at once. */
static struct collectd *start(uint64_t seed, const char *plugin) {
  const char *config =
      test_format("Interval 0.5\nReadThreads 1\nTypesDB "
                  "\"/usr/share/collectd/types.db\" \"%s\"\n%s",
                  scratch_write("types.db", random_stock_types),
                  random_stock_start(seed, plugin));
  return collectd_start_with((struct collectd_options){.folder = plugin},
                             config);
}

static void compare(void **state) {
  uint64_t seed = *(const uint64_t *)*state;
  struct pair *pair = test_allocate(sizeof(*pair));
  pair->stock = start(seed, "modbus");
  pair->ours = start(seed, "instrument");
  for (double start_s = test_now_s(); !agree(pair);) {
    if (!test_keep_waiting(start_s))
      test_fail("%s", pair->difference);
    usleep(CENSUS_PAUSE_US);
  }
  /* The stock plugin frees no connection, which a sanitizer would report. */
  collectd_kill(pair->stock);
  print_message("%zu series alike, %zu left out as no count\n", pair->own.count,
                pair->theirs.count - pair->own.count);
}

int main(void) {
  static struct test_table table;
  static uint64_t seeds[TEST_TABLE_ROWS];
  char *wish = getenv("STOCK_SEEDS");
  uint64_t first = wish ? strtoull(wish, &wish, 10) : FIRST_SEED;
  size_t count = wish && *wish == ',' ? strtoul(wish + 1, NULL, 10) : SEEDS;
  for (size_t i = 0; i < count && i < TEST_TABLE_ROWS; i++) {
    char name[32];
    seeds[i] = first + i;
    snprintf(name, sizeof(name), "%" PRIu64, seeds[i]);
    test_table_add(&table, "seed", name, compare, &seeds[i]);
  }
  return test_table_run(&table);
}
