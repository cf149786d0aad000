/* A line's settings, link, peers and costs. Requests are in exchange.c. */
#include "modbus/line.h"

#include <math.h>

#define DEFAULT_BAUDRATE 9600
#define REOPEN_DELAY_US SECOND_US
/* Modbus fixes the silence at this for the fastest rates. */
#define SHORTEST_GAP_US 1750

const char *const cause_names[CAUSE_COUNT] = {
    "timeout", "crc",       "mismatch", "late", "stray",
    "echo",    "exception", "gateway",  "link",
};

/* Factory settings count only if every model on the line has the same. */
static void fill_in_serial(struct link_settings *settings,
                           const struct profile *const *profiles,
                           size_t count) {
  bool agree = count > 0;
  for (size_t i = 1; i < count; i++)
    agree = agree && profiles[i]->baudrate == profiles[0]->baudrate &&
            profiles[i]->parity == profiles[0]->parity;
  if (!settings->baudrate)
    settings->baudrate = agree && profiles[0]->baudrate
                             ? (int)profiles[0]->baudrate
                             : DEFAULT_BAUDRATE;
  if (!settings->parity)
    settings->parity =
        (char)(agree && profiles[0]->parity ? profiles[0]->parity : 'N');
}

static int64_t required_gap_us(const struct line *line,
                               const struct profile *const *profiles,
                               size_t count) {
  int64_t gap_us = 0;
  if (framing_is_serial(line->settings.framing))
    gap_us = (int64_t)ceil(fmax(3.5 * line->character_us, SHORTEST_GAP_US));
  for (size_t i = 0; i < count; i++)
    if (profiles[i]->gap_us > gap_us)
      gap_us = profiles[i]->gap_us;
  return gap_us;
}

void line_init(struct line *line, const struct link_settings *settings,
               const struct profile *const *profiles, size_t profile_count) {
  *line = (struct line){.settings = *settings};
  struct link_settings *own = &line->settings;
  if (own->device[0] && !framing_is_serial(own->framing))
    own->framing = FRAMING_RTU;
  if (framing_is_serial(own->framing) || own->baudrate) {
    fill_in_serial(own, profiles, profile_count);
    int bits = 1 + own->data_bits + (own->parity != 'N') + own->stop_bits;
    line->character_us = 1e6 * bits / own->baudrate;
  }
  if (own->gap_us < 0)
    own->gap_us = required_gap_us(line, profiles, profile_count);
}

void line_close(struct line *line) {
  line->link->operations->close(line->link);
  line->is_open = false;
}

static bool blame_link(const struct line *line, struct error *error) {
  char place[sizeof(line->settings.host) + 16];
  link_describe(&line->settings, place, sizeof(place));
  return error_prefix(error, "%s", place);
}

bool line_lose(struct line *line, struct error *error) {
  line_close(line);
  for (struct peer *peer = line->peers; peer; peer = peer->next)
    peer->port_was_lost = line->settings.device[0] != '\0';
  return blame_link(line, error);
}

bool line_open(struct line *line, struct error *error) {
  if (line->is_open)
    return true;
  if (line_now_us(line) >= line->reopen_us) {
    line->is_open = line->link->operations->open(line->link, &line->open_error);
    if (!line->is_open) {
      blame_link(line, &line->open_error);
      line->reopen_us = line_now_us(line) + REOPEN_DELAY_US;
    }
  }
  if (!line->is_open) {
    *error = line->open_error;
    return false;
  }
  line->heard_us = line_now_us(line);
  line->ready_us = line->heard_us + line->settings.connect_delay_us;
  line->received_length = 0;
  reuse_note_opening(line);
  return true;
}

void line_finish(struct line *line) {
  if (!line->link)
    return;
  if (line->is_open)
    line_close(line);
  line->link->operations->free(line->link);
  line->link = NULL;
}

struct peer *line_find_peer(const struct line *line, uint8_t unit) {
  struct peer *peer = line->peers;
  while (peer && peer->unit != unit)
    peer = peer->next;
  return peer;
}

void line_attach(struct line *line, struct peer *peer) {
  const struct peer *twin = line_find_peer(line, peer->unit);
  peer->guard = twin ? twin->guard : &peer->own_guard;
  peer->next = line->peers;
  line->peers = peer;
}

void line_detach(struct line *line, struct peer *peer) {
  struct peer **at = &line->peers;
  while (*at && *at != peer)
    at = &(*at)->next;
  if (*at)
    *at = peer->next;

  struct peer *heir = line_find_peer(line, peer->unit);
  if (!heir || heir->guard != &peer->own_guard)
    return;
  heir->own_guard = peer->own_guard;
  for (struct peer *twin = heir; twin; twin = twin->next)
    if (twin->unit == peer->unit)
      twin->guard = &heir->own_guard;
}

int64_t line_now_us(const struct line *line) {
  return line->link ? line->link->operations->now_us(line->link)
                    : system_now_us();
}

int64_t line_wall_us(const struct line *line) {
  return line->link ? line->link->operations->wall_us(line->link)
                    : system_wall_us();
}

int64_t line_wire_us(const struct line *line, size_t bytes) {
  return llround((double)bytes * line->character_us);
}

/* A gateway's serial side is taken to be RTU. */
static size_t wire_bytes(const struct line *line, size_t pdu_length) {
  bool ascii = line->settings.framing == FRAMING_ASCII;
  return frame_size(ascii ? FRAMING_ASCII : FRAMING_RTU, pdu_length);
}

int64_t line_frame_us(const struct line *line, size_t pdu_length) {
  return line_wire_us(line, wire_bytes(line, pdu_length));
}

int64_t line_cost_us(const struct line *line, size_t request_pdu_length,
                     size_t reply_pdu_length) {
  return line_wire_us(line, wire_bytes(line, request_pdu_length) +
                                wire_bytes(line, reply_pdu_length)) +
         line->settings.gap_us;
}
