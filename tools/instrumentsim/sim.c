#include "sim.h"

#include "server.h"
#include "statement.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FILE_MAX_BYTES (16 * 1024 * 1024)
/* Time-outs in the instruments are noticed only when someone looks. */
#define AWAIT_SLICE_NS 20000000

struct sim *sim_new_virtual(struct error *error) {
  struct sim *sim = calloc(1, sizeof(*sim));
  if (sim)
    sim->journal = calloc(SIM_JOURNAL_SIZE, sizeof(*sim->journal));
  if (!sim || !sim->journal) {
    free(sim);
    error_no_memory(error);
    return NULL;
  }
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(&sim->changed, &attributes);
  pthread_condattr_destroy(&attributes);
  pthread_mutex_init(&sim->lock, NULL);
  sim->agenda.due_us = SIM_NEVER;
  return sim;
}

struct sim *sim_new(struct error *error) {
  struct sim *sim = sim_new_virtual(error);
  if (sim && !sim_server_start(sim, error)) {
    sim_free(sim);
    return NULL;
  }
  return sim;
}

void sim_free(struct sim *sim) {
  if (!sim)
    return;
  sim_server_stop(sim);
  for (size_t i = 0; i < sim->line_count; i++)
    sim_line_free(sim->lines[i]);
  sim_agenda_free(&sim->agenda);
  pthread_cond_destroy(&sim->changed);
  pthread_mutex_destroy(&sim->lock);
  free(sim->lines);
  free(sim->journal);
  free(sim);
}

static void enter(struct sim *sim) {
  pthread_mutex_lock(&sim->lock);
  sim_server_sync_time(sim);
}

static void leave(struct sim *sim) { pthread_mutex_unlock(&sim->lock); }

static bool apply(struct sim *sim, const char *text, const char *file,
                  struct error *error) {
  enter(sim);
  bool applied = sim_statements_apply(sim, text, file, error);
  sim_server_catch_up(sim);
  leave(sim);
  return applied;
}

bool sim_apply(struct sim *sim, struct error *error, const char *format, ...) {
  char *text;
  va_list arguments;
  va_start(arguments, format);
  int length = vasprintf(&text, format, arguments);
  va_end(arguments);
  if (length < 0)
    return error_no_memory(error);
  bool applied = apply(sim, text, NULL, error);
  free(text);
  return applied;
}

/* `text` has room for FILE_MAX_BYTES and one more. */
static bool read_file(const char *path, char *text, struct error *error) {
  FILE *file = fopen(path, "rbe");
  if (!file)
    return error_set(error, ERROR_INPUT, "%s", strerror(errno));
  size_t length = fread(text, 1, FILE_MAX_BYTES + 1, file);
  int failure = ferror(file) ? errno : 0;
  fclose(file);
  if (failure)
    return error_set(error, ERROR_INPUT, "%s", strerror(failure));
  if (length > FILE_MAX_BYTES)
    return error_set(error, ERROR_INPUT, "the file is larger than 16 MiB");
  if (memchr(text, '\0', length))
    return error_set(error, ERROR_INPUT,
                     "the file is UTF-16 or binary; save it as UTF-8");
  text[length] = '\0';
  for (char *at = text; (at = strchr(at, '\r')); at++)
    if (at[1] != '\n')
      *at = '\n';
  return true;
}

bool sim_load(struct sim *sim, const char *path, struct error *error) {
  static const char mark[] = "\xEF\xBB\xBF";
  char *text = malloc(FILE_MAX_BYTES + 1);
  if (!text)
    return error_no_memory(error);
  bool loaded = read_file(path, text, error);
  if (loaded) {
    size_t skip = strncmp(text, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    loaded = apply(sim, text + skip, path, error);
  } else {
    error_prefix(error, "%s", path);
  }
  free(text);
  return loaded;
}

static struct line *find_line(const struct sim *sim, const char *name) {
  struct target target = sim_find(sim, name);
  return target.device ? NULL : target.line;
}

int sim_port(struct sim *sim, const char *line) {
  enter(sim);
  const struct line *found = find_line(sim, line);
  int port = found && found->kind != LINE_PTY ? found->port : -1;
  leave(sim);
  return port;
}

const char *sim_endpoint(struct sim *sim, const char *line) {
  enter(sim);
  const struct line *found = find_line(sim, line);
  leave(sim);
  return found ? found->endpoint : NULL;
}

const char *sim_line_name(struct sim *sim, size_t index) {
  enter(sim);
  const char *name = index < sim->line_count ? sim->lines[index]->name : NULL;
  leave(sim);
  return name;
}

int64_t sim_now_us(struct sim *sim) {
  enter(sim);
  int64_t now_us = sim->now_us;
  leave(sim);
  return now_us;
}

int sim_get(struct sim *sim, const char *instrument, enum sim_table table,
            unsigned address) {
  enter(sim);
  struct device *device = sim_find(sim, instrument).device;
  const struct cell *cell = NULL;
  if (device && address <= UINT16_MAX) {
    sim_device_tick(device, sim->now_us);
    if (table == SIM_INPUT && device->vendor->one_table)
      table = SIM_HOLDING;
    cell = sim_image_span(&device->image, table, address, 1);
  }
  int value = cell ? cell->value : -1;
  leave(sim);
  return value;
}

static int64_t count_of(struct sim *sim, const char *name,
                        enum sim_counter counter) {
  struct target target = sim_find(sim, name);
  if (!target.line)
    return -1;
  if (counter == SIM_FEED_TIMEOUTS)
    for (struct device *device = target.line->devices; device;
         device = device->next)
      sim_device_tick(device, sim->now_us);
  return sim_target_counts(target)[counter];
}

int64_t sim_count(struct sim *sim, const char *name, enum sim_counter counter) {
  enter(sim);
  int64_t count = count_of(sim, name, counter);
  leave(sim);
  return count;
}

static void wait_for_change(struct sim *sim) {
  struct timespec until;
  clock_gettime(CLOCK_MONOTONIC, &until);
  long nanoseconds = until.tv_nsec + AWAIT_SLICE_NS;
  until.tv_sec += nanoseconds / 1000000000;
  until.tv_nsec = nanoseconds % 1000000000;
  pthread_cond_timedwait(&sim->changed, &sim->lock, &until);
  sim_server_sync_time(sim);
}

bool sim_await(struct sim *sim, const char *name, enum sim_counter counter,
               int64_t count, double timeout_s) {
  enter(sim);
  int64_t deadline_us = sim->now_us + (int64_t)(timeout_s * 1e6);
  int64_t reached;
  while ((reached = count_of(sim, name, counter)) < count && reached >= 0 &&
         sim->server && sim->now_us < deadline_us)
    wait_for_change(sim);
  leave(sim);
  return reached >= count;
}

static const struct sim_request *
journal_match(const struct sim *sim, uint64_t number, struct target target) {
  const struct sim_request *request = &sim->journal[number % SIM_JOURNAL_SIZE];
  if (target.device)
    return request->instrument == target.device->name ? request : NULL;
  return !target.line || request->line == target.line->name ? request : NULL;
}

size_t sim_journal(struct sim *sim, const char *name,
                   struct sim_request *requests, size_t limit) {
  enter(sim);
  struct target target = name ? sim_find(sim, name) : (struct target){0};
  uint64_t end = !name || target.line ? sim->journal_total : 0;
  uint64_t first = end;
  for (size_t found = 0;
       found < limit && first > 0 && end - first < SIM_JOURNAL_SIZE;)
    found += journal_match(sim, --first, target) != NULL;
  size_t count = 0;
  for (; first < end; first++) {
    const struct sim_request *request = journal_match(sim, first, target);
    if (request)
      requests[count++] = *request;
  }
  leave(sim);
  return count;
}

void sim_set_trace(struct sim *sim, sim_trace_fn *trace, void *context) {
  enter(sim);
  sim->trace = trace;
  sim->trace_context = context;
  leave(sim);
}

static struct sim *enter_at(struct sim *sim, int64_t now_us) {
  enter(sim);
  sim_agenda_advance(sim, now_us);
  return sim;
}

void sim_advance(struct sim *sim, int64_t now_us) {
  leave(enter_at(sim, now_us));
}

struct sim_peer *sim_peer_open(struct sim *sim, const char *line,
                               int64_t now_us) {
  struct line *found = find_line(enter_at(sim, now_us), line);
  struct sim_peer *peer =
      found && !sim->server ? sim_line_connect(found) : NULL;
  leave(sim);
  return peer;
}

void sim_peer_close(struct sim_peer *peer) {
  if (!peer)
    return;
  struct sim *sim = enter_at(peer->line->sim, 0);
  sim_line_disconnect(peer);
  leave(sim);
}

bool sim_peer_hung_up(struct sim_peer *peer) {
  struct sim *sim = enter_at(peer->line->sim, 0);
  bool hung_up = peer->hung_up;
  leave(sim);
  return hung_up;
}

void sim_peer_send(struct sim_peer *peer, int64_t now_us, const uint8_t *bytes,
                   size_t length) {
  struct sim *sim = enter_at(peer->line->sim, now_us);
  sim_line_input(peer, bytes, length);
  leave(sim);
}

int64_t sim_peer_due_us(struct sim_peer *peer) {
  struct sim *sim = enter_at(peer->line->sim, 0);
  int64_t due_us = sim_line_due_us(peer);
  leave(sim);
  return due_us;
}

size_t sim_peer_receive(struct sim_peer *peer, int64_t now_us, uint8_t *bytes,
                        size_t size) {
  struct sim *sim = enter_at(peer->line->sim, now_us);
  size_t length = 0, more = 1;
  while (length < size && more > 0) {
    more = sim_line_output(peer, bytes + length, size - length);
    length += more;
  }
  leave(sim);
  return length;
}
