#include "server.h"

#include "endpoint.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* Events carry a descriptor, not a pointer: a statement may close it while the
 * thread waits for the lock, and the worst outcome is then a needless read. */
struct owner {
  struct line *listening;
  struct sim_peer *peer;
};

struct server {
  pthread_t thread;
  bool running, stopping;
  int epoll, timer;
  int64_t origin_us, armed_us;
  struct owner *owners; /* by descriptor */
  size_t owner_count;
  struct sim_peer *listed; /* the peers that are owed something */
};

static int64_t monotonic_us(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * SECOND_US + now.tv_nsec / 1000;
}

void sim_server_sync_time(struct sim *sim) {
  if (sim->server)
    sim_agenda_advance(sim, monotonic_us() - sim->server->origin_us);
}

static void arm(struct server *server, int64_t due_us) {
  if (due_us == server->armed_us)
    return;
  server->armed_us = due_us;
  struct itimerspec when = {0};
  if (due_us != SIM_NEVER) {
    when.it_value.tv_sec = (time_t)((server->origin_us + due_us) / SECOND_US);
    when.it_value.tv_nsec =
        (long)((server->origin_us + due_us) % SECOND_US * 1000);
  }
  timerfd_settime(server->timer, TFD_TIMER_ABSTIME, &when, NULL);
}

static bool control(struct server *server, int action, int fd,
                    uint32_t events) {
  struct epoll_event event = {.events = events, .data.fd = fd};
  return epoll_ctl(server->epoll, action, fd, &event) == 0;
}

static bool watch(struct server *server, int fd, uint32_t events,
                  struct owner owner) {
  if ((size_t)fd >= server->owner_count) {
    size_t count = 2 * (size_t)fd + 1;
    struct owner *owners = realloc(server->owners, count * sizeof(*owners));
    if (!owners)
      return false;
    memset(owners + server->owner_count, 0,
           (count - server->owner_count) * sizeof(*owners));
    server->owners = owners;
    server->owner_count = count;
  }
  if (!control(server, EPOLL_CTL_ADD, fd, events))
    return false;
  server->owners[fd] = owner;
  return true;
}

/* A child between fork and exec shares the descriptor, so close() alone would
 * neither end the watch nor free the port. */
static void release(struct server *server, int *fd) {
  if (*fd < 0)
    return;
  control(server, EPOLL_CTL_DEL, *fd, 0);
  if ((size_t)*fd < server->owner_count)
    server->owners[*fd] = (struct owner){NULL, NULL};
  shutdown(*fd, SHUT_RDWR);
  close(*fd);
  *fd = -1;
}

/* The peer itself is freed by sweep(), when nothing is using it. */
static void drop(struct server *server, struct sim_peer *peer) {
  if (peer->line->kind == LINE_PTY && peer->fd >= 0)
    sim_endpoint_unlink_pty(peer->line, peer->fd);
  release(server, &peer->fd);
  sim_line_part(peer);
}

static void list(struct server *server, struct sim_peer *peer) {
  if (peer->listed)
    return;
  peer->listed = true;
  peer->next_listed = server->listed;
  server->listed = peer;
}

static bool attach(struct line *line, int fd, uint32_t events) {
  struct sim_peer *peer = sim_line_connect(line);
  if (peer &&
      watch(line->sim->server, fd, events, (struct owner){NULL, peer})) {
    peer->fd = fd;
    return true;
  }
  if (peer)
    sim_line_disconnect(peer);
  return false;
}

/* A pty with no client reports a hang-up for ever, so it is watched by edge. */
static bool open_pty(struct line *line, struct error *error) {
  int fd = sim_endpoint_open_pty(line, error);
  if (fd < 0)
    return false;
  if (attach(line, fd, EPOLLIN | EPOLLET))
    return true;
  error_from_errno(error, ERROR_SYSTEM, errno, "cannot watch a pty");
  sim_endpoint_unlink_pty(line, fd);
  close(fd);
  return false;
}

/* One peer stands for all clients: a reply goes to the latest. */
static bool open_udp(struct line *line, struct error *error) {
  int fd = sim_endpoint_bind(line, error);
  if (fd < 0)
    return false;
  if (attach(line, fd, EPOLLIN))
    return true;
  error_from_errno(error, ERROR_SYSTEM, errno, "cannot watch %s",
                   line->endpoint);
  close(fd);
  return false;
}

bool sim_server_open_line(struct line *line, struct error *error) {
  struct server *server = line->sim->server;
  if (!server)
    return true;
  if (line->kind == LINE_PTY)
    return open_pty(line, error);
  if (line->kind == LINE_UDP)
    return open_udp(line, error);
  if (line->listener < 0)
    line->listener = sim_endpoint_bind(line, error);
  if (line->listener < 0)
    return false;
  if (listen(line->listener, SOMAXCONN) == 0 &&
      watch(server, line->listener, EPOLLIN | EPOLLET,
            (struct owner){line, NULL}))
    return true;
  error_from_errno(error, ERROR_SYSTEM, errno, "cannot listen on %s",
                   line->endpoint);
  release(server, &line->listener);
  return false;
}

static void close_line(struct server *server, struct line *line) {
  release(server, &line->listener);
  for (struct sim_peer *peer = line->peers; peer; peer = peer->next)
    drop(server, peer);
}

void sim_server_suspend_line(struct line *line) {
  if (!line->sim->server)
    return;
  close_line(line->sim->server, line);
  struct error retried_when_opened;
  if (line->kind != LINE_PTY && line->kind != LINE_UDP)
    line->listener = sim_endpoint_bind(line, &retried_when_opened);
}

/* So that a client which closes and connects again finds its place free. */
static void drop_departed(struct server *server, struct line *line) {
  for (struct sim_peer *peer = line->peers; peer; peer = peer->next) {
    struct tcp_info info;
    socklen_t length = sizeof(info);
    if (peer->fd >= 0 &&
        getsockopt(peer->fd, IPPROTO_TCP, TCP_INFO, &info, &length) == 0 &&
        info.tcpi_state != TCP_ESTABLISHED) {
      drop(server, peer);
      list(server, peer);
    }
  }
}

void sim_server_accept(struct line *line) {
  struct server *server = line->sim->server;
  while (server && line->listener >= 0 && !line->down) {
    int fd = accept4(line->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd < 0 && errno != ECONNABORTED)
      return;
    if (fd < 0)
      continue;
    if (line->one_client)
      drop_departed(server, line);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (!attach(line, fd, EPOLLIN))
      release(server, &fd);
  }
}

static bool understands(const struct sim_peer *peer) {
  const struct line *line = peer->line;
  struct pty_settings theirs;
  return !line->strict || (sim_pty_settings(peer->fd, &theirs) &&
                           theirs.baudrate == line->settings.baudrate &&
                           theirs.parity == line->settings.parity);
}

static void receive(struct sim *sim, struct sim_peer *peer) {
  struct server *server = sim->server;
  bool pty = peer->line->kind == LINE_PTY;
  uint8_t bytes[1024];
  bool udp = peer->line->kind == LINE_UDP;
  socklen_t client_length = sizeof(peer->client);
  ssize_t length =
      udp ? recvfrom(peer->fd, bytes, sizeof(bytes), 0,
                     (struct sockaddr *)&peer->client, &client_length)
          : read(peer->fd, bytes, sizeof(bytes));
  if (udp && length > 0)
    peer->client_length = client_length;
  if (udp ? length <= 0 : length < 0 && (errno == EAGAIN || errno == EINTR))
    return;
  list(server, peer);
  if (length > 0) {
    if (pty)
      control(server, EPOLL_CTL_MOD, peer->fd, EPOLLIN | EPOLLET);
    sim_server_sync_time(sim);
    if (understands(peer))
      sim_line_input(peer, bytes, (size_t)length);
  } else if (pty) {
    if (!peer->line->keeps_replies)
      peer->outbox.count = 0;
    peer->input_length = 0;
    sim_endpoint_reset_pty(peer->fd);
  } else {
    drop(server, peer);
  }
}

/* What a client leaves no room for is lost, as on a wire. */
static void transmit(struct sim_peer *peer) {
  uint8_t bytes[OUTPUT_MAX_BYTES];
  size_t length;
  while ((length = sim_line_output(peer, bytes, sizeof(bytes))) > 0) {
    ssize_t sent =
        peer->line->kind == LINE_PTY
            ? write(peer->fd, bytes, length)
            : sendto(peer->fd, bytes, length, MSG_NOSIGNAL,
                     peer->client_length ? (struct sockaddr *)&peer->client
                                         : NULL,
                     peer->client_length);
    if (sent < 0 && !peer->line->keeps_replies)
      peer->outbox.count = 0;
  }
}

/* Sends what is due, frees the departed, and returns the next deadline. */
static int64_t sweep(struct server *server) {
  int64_t earliest_us = SIM_NEVER;
  for (struct sim_peer **link = &server->listed; *link;) {
    struct sim_peer *peer = *link;
    transmit(peer);
    int64_t due_us = sim_line_due_us(peer);
    if (due_us != SIM_NEVER) {
      earliest_us = due_us < earliest_us ? due_us : earliest_us;
      link = &peer->next_listed;
      continue;
    }
    *link = peer->next_listed;
    peer->listed = false;
    if (peer->hung_up) {
      drop(server, peer);
      sim_line_disconnect(peer);
    }
  }
  return earliest_us;
}

void sim_server_catch_up(struct sim *sim) {
  struct server *server = sim->server;
  if (!server)
    return;
  sim_server_sync_time(sim);
  for (size_t i = 0; sim->peers_changed && i < sim->line_count; i++)
    for (struct sim_peer *peer = sim->lines[i]->peers; peer; peer = peer->next)
      list(server, peer);
  sim->peers_changed = false;
  int64_t due_us = sweep(server);
  arm(server, due_us < sim->agenda.due_us ? due_us : sim->agenda.due_us);
}

static void handle(struct sim *sim, int fd) {
  struct server *server = sim->server;
  uint64_t expirations;
  if (fd == server->timer) {
    if (read(fd, &expirations, sizeof(expirations)) > 0)
      server->armed_us = SIM_NEVER;
  } else if (server->owners[fd].peer) {
    receive(sim, server->owners[fd].peer);
  } else if (server->owners[fd].listening) {
    sim_server_accept(server->owners[fd].listening);
  }
}

static void *serve(void *argument) {
  struct sim *sim = argument;
  struct server *server = sim->server;
  for (;;) {
    struct epoll_event events[64];
    int count = epoll_wait(server->epoll, events, ARRAY_SIZE(events), -1);
    pthread_mutex_lock(&sim->lock);
    if (server->stopping)
      break;
    sim_server_sync_time(sim);
    for (int i = 0; i < count; i++)
      handle(sim, events[i].data.fd);
    sim_server_catch_up(sim);
    pthread_cond_broadcast(&sim->changed);
    pthread_mutex_unlock(&sim->lock);
  }
  pthread_mutex_unlock(&sim->lock);
  return NULL;
}

static int start_thread(struct sim *sim) {
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  int failure = pthread_create(&sim->server->thread, NULL, serve, sim);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  return failure;
}

bool sim_server_start(struct sim *sim, struct error *error) {
  struct server *server = malloc(sizeof(*server));
  if (!server)
    return error_no_memory(error);
  *server = (struct server){
      .epoll = epoll_create1(EPOLL_CLOEXEC),
      .timer = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC),
      .origin_us = monotonic_us(),
      .armed_us = SIM_NEVER};
  sim->server = server;
  bool ready = server->epoll >= 0 && server->timer >= 0 &&
               control(server, EPOLL_CTL_ADD, server->timer, EPOLLIN);
  int failure = ready ? start_thread(sim) : errno;
  if (!ready || failure)
    return error_from_errno(error, ERROR_SYSTEM, failure,
                            "cannot start the simulator");
  server->running = true;
  return true;
}

void sim_server_stop(struct sim *sim) {
  struct server *server = sim->server;
  if (!server)
    return;
  if (server->running) {
    pthread_mutex_lock(&sim->lock);
    server->stopping = true;
    arm(server, 0);
    pthread_mutex_unlock(&sim->lock);
    pthread_join(server->thread, NULL);
  }
  for (size_t i = 0; i < sim->line_count; i++)
    close_line(server, sim->lines[i]);
  release(server, &server->timer);
  release(server, &server->epoll);
  free(server->owners);
  free(server);
  sim->server = NULL;
}
