#include "tests/support/record.h"

#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void release_record(void *object) {
  struct record *record = object;
  fclose(record->file);
  free(record->values);
  free(record->notifications);
}

void record_open(struct record *record, const char *path) {
  remove(path);
  record->file = fopen(path, "w+e");
  if (!record->file)
    test_fail("cannot make %s", path);
  test_defer(NULL, release_record, record);
}

/* Makes room for one more, doubling at each power of two. */
static void *grow(void *array, size_t count, size_t size) {
  if (count & (count - 1))
    return array;
  void *grown = reallocarray(array, count ? 2 * count : 1, size);
  if (!grown)
    abort();
  return grown;
}

static const char *take_text(char **row) {
  const char *field = strsep(row, "\t\n");
  return field ? field : "";
}

static double take_number(char **row) { return strtod(take_text(row), NULL); }

static void add_row(struct record *record, char *row) {
  char kind = *take_text(&row);
  const char *identifier = take_text(&row);
  double time_s = take_number(&row);
  if (kind == 'V') {
    struct seen_value seen = {.identifier = identifier, .time_s = time_s};
    seen.interval_s = take_number(&row);
    seen.value = take_number(&row);
    record->values = grow(record->values, record->value_count, sizeof seen);
    record->values[record->value_count++] = seen;
  } else if (kind == 'N') {
    struct seen_notification seen = {.identifier = identifier,
                                     .time_s = time_s};
    seen.severity = (enum seen_severity)take_number(&row);
    seen.code = take_text(&row);
    seen.message = take_text(&row);
    record->notifications =
        grow(record->notifications, record->notification_count, sizeof seen);
    record->notifications[record->notification_count++] = seen;
  } else {
    record->ready = true;
  }
}

void record_update(struct record *record) {
  char row[2048];
  clearerr(record->file);
  while (fgets(row, sizeof row, record->file)) {
    if (!strchr(row, '\n')) {
      fseek(record->file, -(long)strlen(row), SEEK_CUR);
      break;
    }
    add_row(record, test_format("%s", row));
  }
}

static const char *full_pattern(const char *identifier) {
  const char *slash = strchr(identifier, '/');
  if (slash && !strchr(slash + 1, '/'))
    return test_format("test/instrument-%s", identifier);
  return identifier;
}

/* Ends a wait early if there is nothing more to come. */
static void require_running(struct collectd *collectd, const char *awaited) {
  if (!process_is_running(collectd->process))
    test_fail("collectd has ended, with no sign of %s", awaited);
}

struct seen_values collectd_values(struct collectd *collectd,
                                   const char *identifier) {
  struct record *record = &collectd->record;
  record_update(record);
  const char *pattern = full_pattern(identifier);
  size_t count = 0;
  struct seen_value *found = NULL;
  for (size_t i = 0; i < record->value_count; i++)
    if (fnmatch(pattern, record->values[i].identifier, 0) == 0) {
      found = grow(found, count, sizeof *found);
      found[count++] = record->values[i];
    }
  test_defer(NULL, free, found);
  return (struct seen_values){found, count};
}

/* One series, followed as it grows. */
struct watch {
  struct collectd *collectd;
  const char *pattern;
  size_t next, count;
  struct seen_value latest;
};

static void watch_update(struct watch *watch) {
  struct record *record = &watch->collectd->record;
  record_update(record);
  for (; watch->next < record->value_count; watch->next++) {
    struct seen_value seen = record->values[watch->next];
    if (fnmatch(watch->pattern, seen.identifier, 0) != 0)
      continue;
    if (watch->count++ == 0 || seen.time_s >= watch->latest.time_s)
      watch->latest = seen;
  }
}

static struct watch watch_start(struct collectd *collectd,
                                const char *identifier) {
  struct watch watch = {.collectd = collectd,
                        .pattern = full_pattern(identifier),
                        .latest.value = NAN};
  watch_update(&watch);
  return watch;
}

static bool watch_goes_on(struct watch *watch, bool satisfied) {
  if (!satisfied) {
    require_running(watch->collectd, watch->pattern);
    watch_update(watch);
  }
  return !satisfied;
}

static bool is_same(double a, double b) {
  return a == b || (isnan(a) && isnan(b));
}

struct seen_value collectd_await_value(struct collectd *collectd,
                                       const char *identifier, double value) {
  struct watch watch = watch_start(collectd, identifier);
  WAIT_UNTIL(!watch_goes_on(&watch, watch.count > 0 &&
                                        is_same(watch.latest.value, value)),
             "%s to be %.17g; the latest of %zu values is %.17g", identifier,
             value, watch.count, watch.latest.value);
  return watch.latest;
}

struct seen_value collectd_await_above(struct collectd *collectd,
                                       const char *identifier, double floor) {
  struct watch watch = watch_start(collectd, identifier);
  WAIT_UNTIL(!watch_goes_on(&watch, watch.latest.value > floor),
             "%s to pass %g; the latest of %zu values is %g", identifier, floor,
             watch.count, watch.latest.value);
  return watch.latest;
}

struct seen_value collectd_await_more(struct collectd *collectd,
                                      const char *identifier, size_t count) {
  struct watch watch = watch_start(collectd, identifier);
  size_t goal = watch.count + count;
  WAIT_UNTIL(!watch_goes_on(&watch, watch.count >= goal),
             "%zu values of %s; there are %zu", goal, identifier, watch.count);
  return watch.latest;
}

static size_t find_notifications(struct collectd *collectd,
                                 enum seen_severity severity,
                                 const char *identifier, const char *part,
                                 struct seen_notification *latest) {
  struct record *record = &collectd->record;
  record_update(record);
  const char *pattern = full_pattern(identifier);
  size_t count = 0;
  for (size_t i = 0; i < record->notification_count; i++) {
    struct seen_notification seen = record->notifications[i];
    if ((severity == SEEN_ANY || severity == seen.severity) &&
        fnmatch(pattern, seen.identifier, 0) == 0 &&
        strstr(seen.message, part)) {
      *latest = seen;
      count++;
    }
  }
  return count;
}

size_t collectd_count_notifications(struct collectd *collectd,
                                    enum seen_severity severity,
                                    const char *identifier, const char *part) {
  struct seen_notification latest;
  return find_notifications(collectd, severity, identifier, part, &latest);
}

struct seen_notification
collectd_await_notification(struct collectd *collectd,
                            enum seen_severity severity, const char *identifier,
                            const char *part) {
  const char *awaited =
      test_format("a notification of severity %d for %s with \"%s\"", severity,
                  identifier, part);
  struct seen_notification latest = {0};
  WAIT_UNTIL(find_notifications(collectd, severity, identifier, part, &latest) >
                     0 ||
                 (require_running(collectd, awaited), false),
             "%s", awaited);
  return latest;
}

const char *collectd_log(struct collectd *collectd) {
  char *log = file_read(collectd->log_path);
  char *kept = log;
  for (char *line = log, *end; (end = strchr(line, '\n')); line = end + 1) {
    size_t length = (size_t)(end + 1 - line);
    if (!memmem(line, length, "] Notification: ", 16)) {
      memmove(kept, line, length);
      kept += length;
    }
  }
  *kept = '\0';
  return log;
}

static size_t find_log_lines(struct collectd *collectd, const char *part,
                             const char **first) {
  size_t count = 0;
  char *rest = (char *)collectd_log(collectd);
  for (const char *line; (line = strsep(&rest, "\n"));)
    if (*line && strstr(line, part) && count++ == 0)
      *first = line;
  return count;
}

size_t collectd_count_log(struct collectd *collectd, const char *part) {
  const char *first = NULL;
  return find_log_lines(collectd, part, &first);
}

const char *collectd_await_log(struct collectd *collectd, const char *part) {
  const char *first = NULL;
  WAIT_UNTIL(find_log_lines(collectd, part, &first) > 0 ||
                 (require_running(collectd, part), false),
             "\"%s\" in the log", part);
  return first;
}
