#include "line.h"

#include "dispatch.h"
#include "state.h"

#include <stdlib.h>
#include <string.h>

/* Far longer than 3.5 characters, since a relay or a loaded host may part the
 * bytes of a sound request. */
#define STALE_INPUT_US 100000
/* A master may have given up on a reply that the host sent later than this. */
#define PUNCTUAL_US 20000
#define BURST_MAX_BYTES 16
#define BURST_MAX_NS 20000000

void sim_line_free(struct line *line) {
  for (struct sim_peer *peer = line->peers, *next; peer; peer = next) {
    next = peer->next;
    free(peer);
  }
  for (struct device *device = line->devices, *next; device; device = next) {
    next = device->next;
    sim_device_free(device);
  }
  free(line->kept);
  free(line);
}

struct device *sim_line_device(const struct line *line, unsigned unit) {
  struct device *device = line->devices;
  while (device && device->unit != unit)
    device = device->next;
  return device;
}

int64_t sim_line_gap_us(const struct line *line) {
  if (line->gap_us >= 0)
    return line->gap_us;
  int64_t gap_us = line->baudrate > 19200 ? 1750 : line->byte_ns * 7 / 2000;
  bool shared = line->devices && line->devices->next;
  for (const struct device *device = line->devices; device;
       device = device->next) {
    if (device->vendor->gap_us > gap_us)
      gap_us = device->vendor->gap_us;
    if (shared && device->vendor->shared_gap_us > gap_us)
      gap_us = device->vendor->shared_gap_us;
  }
  return gap_us;
}

/* The serial side goes on with what was asked, whoever is connected. */
static void keep_replies(struct sim_peer *peer) {
  struct line *line = peer->line;
  if (line->keeps_replies && peer->outbox.count > 0)
    *line->kept = peer->outbox;
}

static void inherit_replies(struct sim_peer *peer) {
  struct line *line = peer->line;
  for (size_t i = 0; line->kept && i < line->kept->count; i++) {
    const struct output *output = &line->kept->items[i];
    if (!output->hangs_up && output->start_us > line->sim->now_us)
      sim_outbox_add(&peer->outbox, output);
  }
  if (line->kept)
    line->kept->count = 0;
}

void sim_line_part(struct sim_peer *peer) {
  keep_replies(peer);
  peer->hung_up = true;
  peer->outbox.count = 0;
}

static void hang_up(struct sim_peer *peer) {
  sim_line_part(peer);
  peer->line->sim->peers_changed = true;
}

void sim_line_hang_up(struct line *line) {
  for (struct sim_peer *peer = line->peers; peer; peer = peer->next)
    hang_up(peer);
}

void sim_line_go_deaf(struct line *line) {
  for (struct sim_peer *peer = line->peers; peer; peer = peer->next) {
    peer->deaf_until_us = SIM_NEVER;
    peer->outbox.count = 0;
  }
}

void sim_line_prepare(const struct line *line, struct output *output,
                      int64_t start_us) {
  *output = (struct output){.start_us = start_us,
                            .byte_ns = line->byte_ns,
                            .burst_bytes = OUTPUT_MAX_BYTES};
  if (line->framing == FRAMES_TCP || line->byte_ns == 0)
    return;
  int64_t bytes = 1 + BURST_MAX_NS / line->byte_ns;
  output->burst_bytes =
      bytes < BURST_MAX_BYTES ? (size_t)bytes : BURST_MAX_BYTES;
}

void sim_line_close_at(struct sim_peer *peer, int64_t time_us) {
  struct output output = {
      .length = 1, .burst_bytes = 1, .start_us = time_us, .hangs_up = true};
  sim_outbox_add(&peer->outbox, &output);
}

void sim_line_inject(struct sim_peer *peer, const uint8_t *bytes, size_t length,
                     int64_t start_us) {
  if (peer->hung_up || peer->deaf_until_us == SIM_NEVER)
    return;
  struct output output;
  sim_line_prepare(peer->line, &output, start_us);
  if (peer->line->framing == FRAMES_TCP)
    output.byte_ns = 0;
  output.length = length;
  memcpy(output.bytes, bytes, length);
  sim_outbox_add(&peer->outbox, &output);
}

static bool has_client(const struct line *line) {
  for (const struct sim_peer *peer = line->peers; peer; peer = peer->next)
    if (!peer->hung_up)
      return true;
  return false;
}

struct sim_peer *sim_line_connect(struct line *line) {
  if (line->down || (line->one_client && has_client(line)))
    return NULL;
  struct sim_peer *peer = calloc(1, sizeof(*peer));
  if (!peer)
    return NULL;
  peer->line = line;
  peer->fd = -1;
  peer->deaf_until_us = line->sim->now_us + line->slow_start_us;
  peer->next = line->peers;
  line->peers = peer;
  line->counts[SIM_CONNECTIONS]++;
  inherit_replies(peer);
  line->sim->peers_changed |= peer->outbox.count > 0;
  return peer;
}

void sim_line_disconnect(struct sim_peer *peer) {
  keep_replies(peer);
  struct sim_peer **link = &peer->line->peers;
  while (*link != peer)
    link = &(*link)->next;
  *link = peer->next;
  free(peer);
}

static bool is_listening(const struct sim_peer *peer) {
  return !peer->hung_up && peer->line->sim->now_us >= peer->deaf_until_us;
}

static void take_frames(struct sim_peer *peer) {
  enum frames framing = peer->line->framing;
  while (is_listening(peer)) {
    size_t length =
        sim_request_length(framing, peer->input, peer->input_length);
    if (length == 0)
      return;
    if (length == FRAME_BROKEN) {
      if (peer->line->kind == LINE_TCP)
        hang_up(peer);
      break;
    }
    struct message message;
    sim_unwrap(framing, peer->input, length, &message);
    sim_dispatch(peer, peer->input, length, &message);
    sim_agenda_run_counted(peer->line->sim);
    if (!message.sound)
      break;
    peer->input_length -= length;
    memmove(peer->input, peer->input + length, peer->input_length);
    peer->first_byte_us = peer->last_byte_us;
  }
  peer->input_length = 0;
}

void sim_line_input(struct sim_peer *peer, const uint8_t *bytes,
                    size_t length) {
  struct line *line = peer->line;
  int64_t now_us = line->sim->now_us;
  line->counts[SIM_BYTES_IN] += (int64_t)length;
  if (line->kind == LINE_UDP ||
      (line->kind != LINE_TCP && now_us - peer->last_byte_us > STALE_INPUT_US))
    peer->input_length = 0;
  peer->last_byte_us = now_us;
  while (length > 0 && is_listening(peer)) {
    if (peer->input_length == 0)
      peer->first_byte_us = now_us;
    size_t room = sizeof(peer->input) - peer->input_length;
    size_t taken = length < room ? length : room;
    memcpy(peer->input + peer->input_length, bytes, taken);
    peer->input_length += taken;
    bytes += taken;
    length -= taken;
    take_frames(peer);
  }
}

int64_t sim_line_due_us(struct sim_peer *peer) {
  const struct output *output = sim_outbox_next(&peer->outbox);
  return output ? sim_output_due_us(output) : SIM_NEVER;
}

size_t sim_line_output(struct sim_peer *peer, uint8_t *bytes, size_t size) {
  struct line *line = peer->line;
  int64_t now_us = line->sim->now_us;
  struct output *output = sim_outbox_next(&peer->outbox);
  if (!output || sim_output_due_us(output) > now_us)
    return 0;
  if (output->hangs_up) {
    hang_up(peer);
    return 0;
  }
  if (output->restamped && output->sent == 0)
    memcpy(output->bytes, peer->transaction, sizeof(peer->transaction));
  size_t length = sim_output_take(output, bytes, size);
  line->counts[SIM_BYTES_OUT] += (int64_t)length;
  if (output->sent < output->length)
    return length;

  /* In simulated time the bytes came when due, whenever they are fetched. */
  int64_t due_us = sim_output_end_us(output);
  int64_t sent_us = line->sim->server ? now_us : due_us;
  if (output->faultless && output->request_number == line->request_number &&
      sent_us - due_us <= PUNCTUAL_US)
    line->silent_since_us = sent_us;
  sim_trace(line->sim, line->name, '<', output->bytes, output->length);
  sim_outbox_remove(&peer->outbox, output);
  return length;
}
