/* A value carries a ticket in its meta data, which survives renaming. The proof
 * is that ticket reaching a write callback of ours that comes after all others.
 * A filter chain can keep the value from that callback. Then we go by signs
 * that the write queue, which is first in, first out, has moved past it. */
#include "plugins/write_receipt.h"

#include "configfile.h"
#include "filter_chain.h"
#include "utils/common/common.h"

#include <pthread.h>
#include <stdatomic.h>

#define CALLBACK_NAME "instrument_receipt"
#define TICKET_KEY "instrument:receipt"
#define IDENTIFIER_SIZE (6 * DATA_MAX_NAME_LEN)

/* For the writers to finish with a value that is known to have left the queue.
 */
#define GRACE MS_TO_CDTIME_T(500)
/* With no sign at all, a chain or the queue's limit must have dropped it. */
#define PATIENCE TIME_T_TO_CDTIME_T(120)

struct receipt {
  char identifier[IDENTIFIER_SIZE];
  uint64_t ticket;
  cdtime_t sent;     /* by collectd's clock, to compare with other values */
  cdtime_t deadline; /* by the monotonic clock */
  bool with_writers;
  struct receipt *next;
};

/* collectd's callbacks have no owner but the process. */
static struct {
  pthread_mutex_t mutex;
  struct receipt *awaited;
  atomic_size_t count; /* of those; read without the mutex */
  uint64_t tickets;
  bool has_chains; /* set before any value is dispatched */
} desk = {.mutex = PTHREAD_MUTEX_INITIALIZER};

static cdtime_t monotonic_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return TIME_T_TO_CDTIME_T(now.tv_sec) + NS_TO_CDTIME_T((cdtime_t)now.tv_nsec);
}

static uint64_t ticket_of(const value_list_t *values) {
  uint64_t ticket = 0;
  if (values->meta && meta_data_exists(values->meta, TICKET_KEY) > 0)
    meta_data_get_unsigned_int(values->meta, TICKET_KEY, &ticket);
  return ticket;
}

static struct receipt **find(const char *identifier) {
  struct receipt **at = &desk.awaited;
  while (*at && strcmp((*at)->identifier, identifier) != 0)
    at = &(*at)->next;
  return at;
}

static void discard(struct receipt **at) {
  struct receipt *receipt = *at;
  *at = receipt->next;
  free(receipt);
  desk.count--;
}

static void set_deadline(uint64_t ticket, cdtime_t deadline) {
  pthread_mutex_lock(&desk.mutex);
  for (struct receipt *at = desk.awaited; at; at = at->next) {
    if (at->ticket == ticket) {
      at->with_writers = true;
      at->deadline = deadline;
    }
  }
  pthread_mutex_unlock(&desk.mutex);
}

/* Our value, or one made after it, has left the queue. Times ahead of the clock
 * say nothing of when their values were queued. */
static void note_dequeued(const value_list_t *values) {
  uint64_t ticket = ticket_of(values);
  if (!desk.has_chains) {
    if (ticket)
      set_deadline(ticket, UINT64_MAX);
    return;
  }
  cdtime_t made = ticket || values->time > cdtime() ? 0 : values->time;
  cdtime_t deadline = monotonic_now() + GRACE;
  pthread_mutex_lock(&desk.mutex);
  for (struct receipt *at = desk.awaited; at; at = at->next)
    if ((at->ticket == ticket || made > at->sent) && !at->with_writers &&
        deadline < at->deadline)
      at->deadline = deadline;
  pthread_mutex_unlock(&desk.mutex);
}

/* The two write callbacks store nothing, so they report failure: collectd then
 * still complains when all real writers fail, and only then. */
static int before_writers(__attribute__((unused)) const data_set_t *set,
                          const value_list_t *values,
                          __attribute__((unused)) user_data_t *data) {
  if (desk.count == 0)
    return -1;
  uint64_t ticket = ticket_of(values);
  if (ticket)
    set_deadline(ticket, UINT64_MAX);
  else
    note_dequeued(values);
  return -1;
}

static int after_writers(__attribute__((unused)) const data_set_t *set,
                         const value_list_t *values,
                         __attribute__((unused)) user_data_t *data) {
  uint64_t ticket = desk.count > 0 ? ticket_of(values) : 0;
  if (!ticket)
    return -1;
  /* What a writer only holds in memory would not survive a crash. */
  char identifier[IDENTIFIER_SIZE];
  FORMAT_VL(identifier, sizeof(identifier), values);
  plugin_flush(NULL, 0, identifier);
  set_deadline(ticket, 0);
  return -1;
}

/* For chains that name their writers. Each instrument's `up` series serves as a
 * sign of the queue moving, since the cache ignores a value that is too old. */
static int on_cache_event(cache_event_t *event,
                          __attribute__((unused)) user_data_t *data) {
  const value_list_t *values = event->value_list;
  if (event->type == CE_VALUE_NEW)
    event->ret =
        ticket_of(values) || (strcmp(values->plugin, "instrument") == 0 &&
                              strcmp(values->type_instance, "up") == 0);
  if (event->type != CE_VALUE_EXPIRED && desk.count > 0)
    note_dequeued(values);
  return 0;
}

static int register_last(void) {
  desk.has_chains = fc_chain_get_by_name(global_option_get("PreCacheChain")) ||
                    fc_chain_get_by_name(global_option_get("PostCacheChain"));
  return plugin_register_write(CALLBACK_NAME "_last", after_writers, NULL);
}

/* Some writers register in their init callbacks. One that is added now runs
 * after all of those. */
static int queue_up_last(void) {
  return plugin_register_init(CALLBACK_NAME "_last", register_last);
}

static int forget_all(void) {
  pthread_mutex_lock(&desk.mutex);
  while (desk.awaited)
    discard(&desk.awaited);
  pthread_mutex_unlock(&desk.mutex);
  return 0;
}

void receipt_register(void) {
  plugin_register_write(CALLBACK_NAME, before_writers, NULL);
  plugin_register_cache_event(CALLBACK_NAME, on_cache_event, NULL);
  plugin_register_init(CALLBACK_NAME, queue_up_last);
  plugin_register_shutdown(CALLBACK_NAME, forget_all);
}

/* Returns the ticket, or 0 without memory. */
static uint64_t await(const value_list_t *values) {
  struct receipt *receipt = calloc(1, sizeof(*receipt));
  if (!receipt)
    return 0;
  FORMAT_VL(receipt->identifier, sizeof(receipt->identifier), values);
  receipt->sent = cdtime();
  receipt->deadline = monotonic_now() + PATIENCE;
  pthread_mutex_lock(&desk.mutex);
  struct receipt **earlier = find(receipt->identifier);
  if (*earlier)
    discard(earlier);
  uint64_t ticket = receipt->ticket = ++desk.tickets;
  receipt->next = desk.awaited;
  desk.awaited = receipt;
  desk.count++;
  pthread_mutex_unlock(&desk.mutex);
  return ticket;
}

void receipt_send(const value_list_t *values) {
  value_list_t ticketed = *values;
  ticketed.meta =
      values->meta ? meta_data_clone(values->meta) : meta_data_create();
  uint64_t ticket = await(values);
  if (ticketed.meta && ticket)
    meta_data_add_unsigned_int(ticketed.meta, TICKET_KEY, ticket);
  plugin_dispatch_values(&ticketed);
  meta_data_destroy(ticketed.meta);
}

bool receipt_arrived(const value_list_t *values) {
  char identifier[IDENTIFIER_SIZE];
  FORMAT_VL(identifier, sizeof(identifier), values);
  pthread_mutex_lock(&desk.mutex);
  struct receipt **at = find(identifier);
  bool arrived = !*at || monotonic_now() >= (*at)->deadline;
  if (*at && arrived)
    discard(at);
  pthread_mutex_unlock(&desk.mutex);
  return arrived;
}
