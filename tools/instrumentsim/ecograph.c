#include "ecograph.h"

#include "exchange.h"
#include "value.h"

#include <string.h>

enum {
  UNIVERSAL = 200,
  FIRST_DIGITAL = 1200,
  DIGITALS = 6,
  ALL_DIGITALS = 1240,
  MATH_STATES = 1800,
  RELAYS = 3152,
  WIDE_OFFSET = 5000,
  STATUS_INVALID = 0x04,
  STATUS_GOOD = 0x80,
};

static const struct bank {
  unsigned address, channels;
  double initial; /* of channel 1; each next one has 1 more */
} banks[] = {{UNIVERSAL, ECOGRAPH_FED_CHANNELS, 21.5},
             {800, 12, 1001.25},
             {1300, 6, 301},
             {1500, 4, 101.5},
             {1700, 4, 2001.25}};

struct channel {
  unsigned index;
  unsigned narrow, wide; /* the status words of both precisions */
  /* Where the address that found it lies. */
  bool in_wide;
  unsigned offset;
};

static struct channel channel_of(const struct bank *bank, unsigned index) {
  return (struct channel){.index = index,
                          .narrow = bank->address + 3 * index,
                          .wide = bank->address + WIDE_OFFSET + 5 * index};
}

static bool locate(unsigned address, struct channel *channel) {
  bool wide = address >= WIDE_OFFSET;
  unsigned width = wide ? 5 : 3;
  unsigned at = wide ? address - WIDE_OFFSET : address;
  for (const struct bank *bank = banks; bank < banks + ARRAY_SIZE(banks);
       bank++) {
    if (at < bank->address || at >= bank->address + width * bank->channels)
      continue;
    *channel = channel_of(bank, (at - bank->address) / width);
    channel->in_wide = wide;
    channel->offset = (at - bank->address) % width;
    return true;
  }
  return false;
}

static uint64_t get_bits(struct device *device, unsigned address,
                         unsigned words) {
  uint64_t bits = 0;
  for (unsigned i = 0; i < words; i++)
    bits = bits << 16 | *sim_device_holding(device, address + i);
  return bits;
}

static void put_bits(struct device *device, unsigned address, unsigned words,
                     uint64_t bits) {
  for (unsigned i = words; i-- > 0; bits >>= 16)
    *sim_device_holding(device, address + i) = (uint16_t)bits;
}

static void put_narrow(struct device *device, unsigned status, double value) {
  float single = (float)value;
  uint32_t bits;
  memcpy(&bits, &single, sizeof(bits));
  put_bits(device, status + 1, 2, bits);
}

static void put_wide(struct device *device, unsigned status, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof(bits));
  put_bits(device, status + 1, 4, bits);
}

static void put_status(struct device *device, const struct channel *channel,
                       uint16_t status) {
  *sim_device_holding(device, channel->narrow) = status;
  *sim_device_holding(device, channel->wide) = status;
}

bool sim_ecograph_is_channel(unsigned address) {
  struct channel channel;
  return locate(address, &channel) && channel.offset == 0;
}

void sim_ecograph_store(struct device *device, unsigned channel, double value) {
  struct channel found;
  if (!locate(channel, &found))
    return;
  put_narrow(device, found.narrow, value);
  put_wide(device, found.wide, value);
}

bool sim_ecograph_value_within(unsigned channel, unsigned address,
                               unsigned count) {
  struct channel found;
  if (!locate(channel, &found))
    return false;
  unsigned end = address + count;
  return (found.narrow + 1 < end && address < found.narrow + 3) ||
         (found.wide + 1 < end && address < found.wide + 5);
}

static void follow_channel(struct device *device, unsigned address,
                           const struct channel *channel) {
  if (channel->offset == 0) {
    put_status(device, channel, *sim_device_holding(device, address));
  } else if (channel->in_wide) {
    uint64_t bits = get_bits(device, channel->wide + 1, 4);
    double value;
    memcpy(&value, &bits, sizeof(value));
    put_narrow(device, channel->narrow, value);
  } else {
    uint32_t bits = (uint32_t)get_bits(device, channel->narrow + 1, 2);
    float value;
    memcpy(&value, &bits, sizeof(value));
    put_wide(device, channel->wide, value);
  }
}

static void follow(struct device *device, unsigned address) {
  struct channel channel;
  uint16_t word = *sim_device_holding(device, address);
  if (locate(address, &channel)) {
    follow_channel(device, address, &channel);
  } else if (address == ALL_DIGITALS) {
    for (unsigned i = 0; i < DIGITALS; i++)
      *sim_device_holding(device, FIRST_DIGITAL + i) = (word >> i) & 1;
  } else if (address >= FIRST_DIGITAL && address < FIRST_DIGITAL + DIGITALS) {
    uint16_t *all = sim_device_holding(device, ALL_DIGITALS);
    unsigned bit = 1U << (address - FIRST_DIGITAL);
    *all = (uint16_t)(word ? *all | bit : *all & ~bit);
  }
}

static void add_words(struct device *device, unsigned address, unsigned count,
                      enum cell_kind kind, float max) {
  for (unsigned i = 0; i < count; i++) {
    struct cell *cell = sim_image_add(&device->image, SIM_HOLDING, address + i);
    cell->kind = kind;
    cell->max = max;
  }
}

static void add_bank(struct device *device, const struct bank *bank) {
  enum cell_kind kind = bank->address == UNIVERSAL ? CELL_ANY : CELL_READ_ONLY;
  add_words(device, bank->address, 3 * bank->channels, kind, 0);
  add_words(device, bank->address + WIDE_OFFSET, 5 * bank->channels, kind, 0);
  for (unsigned i = 0; i < bank->channels; i++) {
    struct channel channel = channel_of(bank, i);
    put_status(device, &channel, STATUS_GOOD);
    sim_ecograph_store(device, channel.narrow, bank->initial + i);
  }
}

static void build(struct device *device) {
  for (size_t i = 0; i < ARRAY_SIZE(banks); i++)
    add_bank(device, &banks[i]);
  add_words(device, FIRST_DIGITAL, DIGITALS, CELL_WORD, 1);
  add_words(device, ALL_DIGITALS, 1, CELL_WORD, 0x3F);
  add_words(device, MATH_STATES, 1, CELL_READ_ONLY, 0);
  add_words(device, RELAYS, 1, CELL_READ_ONLY, 0);
  *sim_device_holding(device, MATH_STATES) = 0x03;
  *sim_device_holding(device, RELAYS) = 0x10;
  *sim_device_holding(device, ALL_DIGITALS) = 0x24;
  follow(device, ALL_DIGITALS);
}

static bool splits_channel(unsigned address) {
  struct channel channel;
  return locate(address, &channel) && channel.offset != 0;
}

static int write_registers(struct device *device, struct exchange *exchange) {
  unsigned first = exchange->request->address;
  unsigned end = first + exchange->request->count;
  int refusal = sim_exchange_check_write(device, exchange, SIM_HOLDING, 120);
  if (refusal)
    return refusal;
  if (splits_channel(first) || splits_channel(end))
    return ILLEGAL_ADDRESS;
  sim_exchange_write(device, exchange, SIM_HOLDING, 120);
  for (unsigned address = first; address < end; address++) {
    struct channel channel;
    follow(device, address);
    if (device->feed_timeout_us && locate(address, &channel))
      device->lapse_us[channel.index] =
          exchange->request->time_us + device->feed_timeout_us;
  }
  return SERVE_DONE;
}

static int serve(struct device *device, struct exchange *exchange) {
  if (exchange->request->function == 3)
    return sim_exchange_read(device, exchange, SIM_HOLDING, 120);
  return exchange->request->function == 16 ? write_registers(device, exchange)
                                           : ILLEGAL_FUNCTION;
}

static void tick(struct device *device, int64_t now_us) {
  for (unsigned i = 0; i < ECOGRAPH_FED_CHANNELS; i++) {
    if (!device->lapse_us[i] || now_us <= device->lapse_us[i])
      continue;
    struct channel channel = channel_of(&banks[0], i);
    put_status(device, &channel, STATUS_INVALID);
    device->lapse_us[i] = 0;
    sim_device_count(device, SIM_FEED_TIMEOUTS);
  }
}

const struct vendor sim_ecograph = {
    .serve = serve, .build = build, .tick = tick, .follow = follow};
