#include "plugins/record_sender.h"

#include "base/thread.h"
#include "jobs/instrument_jobs.h"
#include "plugins/dispatch.h"
#include "plugins/record_path.h"
#include "plugins/startup.h"

/* One sender's record. While it is pending, its lower part is the thread's. */
struct parcel {
  const void *sender;
  enum receipt receipt;
  uint64_t turn;
  struct parcel *next;

  char writer[2 * DATA_MAX_NAME_LEN];
  struct record_values record;
  struct record_past past;
};

/* Static, because a thread in a writer that hangs outlives the plant. */
static struct {
  struct plant *plant;
  plugin_ctx_t context;
  struct writers writers;

  pthread_mutex_t mutex; /* guards the rest */
  pthread_cond_t wake;
  pthread_t thread;
  bool has_thread, writing, stopped;
  struct parcel *parcels;
  uint64_t turns;
} self = {.mutex = PTHREAD_MUTEX_INITIALIZER, .wake = PTHREAD_COND_INITIALIZER};

static void clear(struct record_values *record) {
  while (record->count > 0)
    meta_data_destroy(record->lists[--record->count].meta);
}

static struct parcel *next_pending(void) {
  struct parcel *first = NULL;
  for (struct parcel *each = self.parcels; each; each = each->next)
    if (each->receipt == RECEIPT_PENDING &&
        (!first || each->turn < first->turn))
      first = each;
  return first;
}

static void *work(void *unused) {
  plugin_set_ctx(self.context);
  pthread_mutex_lock(&self.mutex);
  while (!self.stopped) {
    struct parcel *parcel = next_pending();
    if (!parcel) {
      pthread_cond_wait(&self.wake, &self.mutex);
      continue;
    }
    self.writing = true;
    pthread_mutex_unlock(&self.mutex);
    bool taken = record_path_write(&parcel->record, &parcel->past,
                                   parcel->writer, &self.writers);
    clear(&parcel->record);
    pthread_mutex_lock(&self.mutex);
    self.writing = false;
    parcel->receipt = taken ? RECEIPT_TAKEN : RECEIPT_REFUSED;
  }
  pthread_mutex_unlock(&self.mutex);
  return unused;
}

static struct parcel *find(const void *sender) {
  struct parcel *parcel = self.parcels;
  while (parcel && parcel->sender != sender)
    parcel = parcel->next;
  return parcel;
}

/* NULL if memory or threads are short. The record then counts as refused. */
static struct parcel *provide(const void *sender) {
  if (!self.has_thread && !self.stopped)
    self.has_thread = thread_start(&self.thread, STACK_USUAL, work, NULL) == 0;
  struct parcel *parcel = find(sender);
  if (parcel || !self.has_thread)
    return parcel;
  parcel = calloc(1, sizeof(*parcel));
  if (parcel) {
    parcel->sender = sender;
    parcel->next = self.parcels;
    self.parcels = parcel;
  }
  return parcel;
}

static void send_record(void *context, const void *sender, const char *writer,
                        const struct sample *samples, size_t count) {
  (void)context;
  pthread_mutex_lock(&self.mutex);
  struct parcel *parcel = provide(sender);
  if (parcel) {
    struct record_values *record = &parcel->record;
    for (size_t i = 0; i < count; i++)
      record->count +=
          dispatch_convert(&samples[i], &record->lists[record->count],
                           &record->values[record->count]);
    text_format(parcel->writer, sizeof(parcel->writer), "%s", writer);
    parcel->receipt = RECEIPT_PENDING;
    parcel->turn = ++self.turns;
    pthread_cond_signal(&self.wake);
  }
  pthread_mutex_unlock(&self.mutex);
}

static enum receipt get_receipt(void *context, const void *sender) {
  (void)context;
  pthread_mutex_lock(&self.mutex);
  const struct parcel *parcel = find(sender);
  enum receipt receipt = parcel ? parcel->receipt : RECEIPT_REFUSED;
  pthread_mutex_unlock(&self.mutex);
  return receipt;
}

/* Our own write callbacks store nothing. */
static bool check_writer(const struct instrument *instrument,
                         struct error *error) {
  const char *name = jobs_datalog_writer(instrument);
  char known[sizeof(self.writers.text)] = "";
  if (!name[0] || self.writers.count == 0)
    return true;
  for (size_t i = 0; i < self.writers.count; i++) {
    const char *each = self.writers.names[i];
    if (strncmp(each, ROUTE_PLUGIN, strlen(ROUTE_PLUGIN)) == 0)
      continue;
    if (strcasecmp(each, name) == 0)
      return true;
    text_append(known, sizeof(known), "%s\"%s\"", known[0] ? ", " : "", each);
  }
  return error_set(error, ERROR_INPUT,
                   "<Instrument \"%s\">: DatalogWriter: no writer has the name "
                   "\"%s\"; this collectd has %s",
                   instrument->name, name, known[0] ? known : "none");
}

static int check_writers(void) {
  struct error error;
  known_writers_list(&self.writers);
  for (size_t i = 0; i < self.plant->instruments.count; i++)
    if (!check_writer(self.plant->instruments.at[i], &error))
      return startup_refuse(self.plant, INSTRUMENT_PLUGIN, &error);
  return 0;
}

void record_sender_init(struct plant *plant) {
  static const struct record_outlet outlet = {.send = send_record,
                                              .receipt = get_receipt};
  self.plant = plant;
  self.context = plugin_get_ctx();
  plant->job_host.outlet = &outlet;
  bool is_named = false;
  for (size_t i = 0; i < plant->instruments.count; i++)
    is_named = is_named || jobs_datalog_writer(plant->instruments.at[i])[0];
  /* Some writers register in their init callbacks. One that is added now runs
   * after all of those. */
  if (is_named)
    plugin_register_init(INSTRUMENT_PLUGIN "_writers", check_writers);
}

void record_sender_stop(void) {
  pthread_mutex_lock(&self.mutex);
  bool has_thread = self.has_thread, is_stuck = self.writing;
  self.has_thread = false;
  self.stopped = true;
  pthread_cond_signal(&self.wake);
  pthread_mutex_unlock(&self.mutex);
  if (!has_thread)
    return;
  if (is_stuck) {
    pthread_detach(self.thread);
    return;
  }
  pthread_join(self.thread, NULL);
  while (self.parcels) {
    struct parcel *parcel = self.parcels;
    self.parcels = parcel->next;
    clear(&parcel->record);
    free(parcel);
  }
}
