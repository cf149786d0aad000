#include "tests/control/site.h"

#include "control/socket_file.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static void count_sample(void *context, const struct sample *sample) {
  struct site *site = context;
  if (strcmp(sample->identifier.instance, "kiln") == 0 &&
      strcmp(sample->identifier.name, "ambient") == 0)
    site->samples++;
}

static void ignore_notice(void *context, const struct notice *notice) {
  (void)context;
  (void)notice;
}

static void keep_log(void *context, enum log_level level, const char *message) {
  (void)level;
  struct site *site = context;
  pthread_mutex_lock(&site->mutex);
  text_append(site->log, sizeof(site->log), "%s\n", message);
  pthread_mutex_unlock(&site->mutex);
}

static struct bus *add_bus(struct site *site, const char *name,
                           int64_t timeout_us) {
  struct link_settings link = link_defaults;
  text_format(link.host, sizeof(link.host), "127.0.0.1");
  link.port = sim_port(site->sim, name);
  link.gap_us = 0;
  link.timeout_us = timeout_us;
  struct error error;
  struct bus *bus = plant_add_bus(site->plant, name, &link, &error);
  if (!bus)
    test_fail("%s", error.message);
  return bus;
}

static void add_instrument(struct site *site, struct bus *bus, const char *name,
                           const char *model, int address, bool writable) {
  struct instrument_settings settings = {
      .name = name,
      .model = model,
      .time_zone = strcmp(name, "kiln") == 0 ? "UTC" : NULL,
      .device = device_defaults,
      .interval_us = 50 * MILLISECOND_US,
  };
  settings.device.address = address;
  settings.device.writable = writable;
  struct error error;
  if (!plant_add_instrument(site->plant, bus, &settings, &error))
    test_fail("%s", error.message);
}

void site_stop(struct site *site) {
  control_stop(site->control);
  plant_stop(site->plant);
  control_free(site->control);
  site->control = NULL;
}

static void release_site(void *object) {
  struct site *site = object;
  site_stop(site);
  plant_free(site->plant);
  pthread_mutex_destroy(&site->mutex);
}

struct site *site_start(void) {
  struct site *site = test_allocate(sizeof(*site));
  struct error error;
  /* Jobs keep their state in the working directory. */
  assert_int_equal(chdir(scratch_folder()), 0);
  site->path = scratch_path("control.sock");
  site->sim = simulator_start(
      "line main tcp 0 pacing off; instrument kiln htceramic 1;"
      "instrument locked htceramic 2; instrument gas il-rg-1 3;"
      "instrument wrong htceramic 4; set locked 290 4321; set kiln 290 4321;"
      "line far_line tcp 0 pacing off; instrument far ht40t 1");
  pthread_mutex_init(&site->mutex, NULL);
  site->plant = plant_new(&error);
  assert_non_null(site->plant);
  test_defer(NULL, release_site, site);

  struct bus *bus = add_bus(site, "main", 5 * SECOND_US);
  add_instrument(site, bus, "kiln", "htceramic", 1, true);
  add_instrument(site, bus, "locked", "htceramic", 2, false);
  add_instrument(site, bus, "gas", "il-rg-1", 3, true);
  add_instrument(site, bus, "wrong", "ht40a", 4, false);
  add_instrument(site, add_bus(site, "far_line", 60 * SECOND_US), "far",
                 "ht40t", 1, true);
  plant_set_hostname(site->plant, "test");
  struct sink sink = {.sample = count_sample,
                      .notice = ignore_notice,
                      .log = keep_log,
                      .context = site};
  if (!plant_prepare(site->plant, &sink, &error) ||
      !plant_start(site->plant, &error) ||
      !(site->control = control_start(site->plant, site->path, NULL, &error)))
    test_fail("%s", error.message);
  site_await_polls(site);
  return site;
}

const char *site_log(struct site *site) {
  char *copy = test_allocate(sizeof(site->log));
  pthread_mutex_lock(&site->mutex);
  memcpy(copy, site->log, sizeof(site->log));
  pthread_mutex_unlock(&site->mutex);
  return copy;
}

void site_await_polls(struct site *site) {
  unsigned before = site->samples;
  WAIT_UNTIL(site->samples >= before + 3, "polls");
}

void site_stall_far(struct site *site, double seconds) {
  simulator_apply(site->sim, "fault far late %g count 1; forget", seconds);
  WAIT_UNTIL(sim_count(site->sim, "far", SIM_REQUESTS) > 0, "a poll of far");
}

static void release_client(void *client) { client_close(client); }

struct client *site_client(const struct site *site, const char *instrument) {
  struct error error;
  struct client *client = client_connect(site->path, &error);
  test_defer(NULL, release_client, client);
  if (!client || (instrument && !client_open(client, instrument, &error)))
    test_fail("%s", error.message);
  return client;
}

const struct profile *site_profile(const struct site *site, const char *name) {
  return instrument_list_find(&site->plant->instruments, name, NULL)->profile;
}

static void release_descriptor(void *fd) { close(*(int *)fd); }

int site_connect(const struct site *site) {
  struct sockaddr_un address;
  struct error error;
  struct timeval deadline = {.tv_sec = (time_t)TEST_DEADLINE_S};
  int *fd = test_allocate(sizeof(*fd));
  *fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  test_defer(NULL, release_descriptor, fd);
  setsockopt(*fd, SOL_SOCKET, SO_RCVTIMEO, &deadline, sizeof(deadline));
  setsockopt(*fd, SOL_SOCKET, SO_SNDTIMEO, &deadline, sizeof(deadline));
  assert_true(socket_file_address(site->path, &address, &error));
  assert_int_equal(connect(*fd, (struct sockaddr *)&address, sizeof(address)),
                   0);
  return *fd;
}

void site_send(int fd, const char *text) {
  assert_int_equal(send(fd, text, strlen(text), MSG_NOSIGNAL), strlen(text));
}

const char *site_receive(int fd) {
  enum { SIZE = 4096 };
  char *line = test_allocate(SIZE), byte;
  ssize_t count = 0;
  for (size_t length = 0; length < SIZE - 1 &&
                          (count = recv(fd, &byte, 1, 0)) == 1 && byte != '\n';)
    line[length++] = byte;
  if (count < 0 && errno == EAGAIN)
    test_fail("gave up waiting for a line");
  return line;
}

int site_greet(const struct site *site) {
  int fd = site_connect(site);
  site_send(fd, "hello 1\n");
  assert_string_equal(site_receive(fd), "ok");
  return fd;
}
