#include "maps.h"

struct row {
  uint16_t address;
  int16_t min, max, initial;
  uint16_t min_at, max_at;
  bool read_only;
};

#define LIVE(at, value)                                                        \
  { .address = (at), .initial = (value), .read_only = true }
#define RANGE(at, low, high, value)                                            \
  { .address = (at), .min = (low), .max = (high), .initial = (value) }
/* Within the measuring range, and within the limits in two other registers. */
#define LIMITED(at, low_at, high_at, value)                                    \
  {                                                                            \
    .address = (at), .min = -4990, .max = 24990, .initial = (value),           \
    .min_at = (low_at), .max_at = (high_at)                                    \
  }
#define LEVEL(at, value) LIMITED(at, 0, 0, value)
#define PID(at)                                                                \
  RANGE(at, 10, 24990, 200), RANGE((at) + 1, 0, 999, 100),                     \
      RANGE((at) + 2, 0, 999, 24)
#define HYSTERESIS(at) RANGE(at, 10, 2490, 20)
/* A low and a high limit that may not cross. */
#define PAIR(at, low, high)                                                    \
  LIMITED(at, 0, (at) + 1, low), LIMITED((at) + 1, at, 0, high)
/* An absolute pair, then the deviations from the setpoint. */
#define BAND(at)                                                               \
  PAIR(at, -4990, 24990), RANGE((at) + 2, -9990, 0, -990),                     \
      RANGE((at) + 3, 0, 9990, 990)
#define OUTPUT(at)                                                             \
  RANGE(at, 1, 200, 1), RANGE((at) + 1, 0, 1, 0), LEVEL((at) + 2, 250),        \
      RANGE((at) + 3, 0, 100, 100), LEVEL((at) + 4, 250),                      \
      RANGE((at) + 5, 0, 100, 100)
#define ALARM(at)                                                              \
  RANGE(at, 0, 2, 0), RANGE((at) + 1, 0, 1, 0), RANGE((at) + 2, 0, 1, 0),      \
      RANGE((at) + 3, 0, 2, 0), HYSTERESIS((at) + 4)
#define PASSWORD(at) RANGE(at, 0, 9999, 0)
/* The manual gives these no range. */
#define UNBOUNDED(at) RANGE(at, INT16_MIN, INT16_MAX, 0)
#define DATE_AND_TIME                                                          \
  RANGE(501, 1, 12, 1), RANGE(502, 1, 31, 1), RANGE(503, 0, 23, 0),            \
      RANGE(504, 0, 59, 0)

static const struct row every_model[] = {
    LIVE(0, 105),
    LIVE(1, 0),
    LIVE(2, 1),
    LIVE(3, 1),
    LIVE(4, 1),
    LIVE(10, 0),
    LIVE(20, 234),
    LIVE(21, 250),
    LIVE(22, 215),
    LIVE(23, 42),
    LIVE(24, 1),
    LIVE(25, 0),
    PID(110),
    PID(113),
    HYSTERESIS(116),
    RANGE(200, 0, 11, 2),
    RANGE(201, 0, 3, 0),
    RANGE(202, -9990, 9990, 0),
    LEVEL(203, 0),
    LEVEL(204, 1000),
};

static const struct row ht40a[] = {
    LIVE(40, 0),
    RANGE(60, 0, 1, 0),
    RANGE(61, 0, 1, 0),
    LIMITED(100, 251, 252, 250),
    RANGE(101, 0, 9990, 100),
    LIMITED(102, 251, 252, 500),
    RANGE(103, 0, 5999, 30),
    RANGE(104, 0, 1439, 0),
    LEVEL(121, 1000),
    LEVEL(131, 1000),
    RANGE(220, 1, 2, 1),
    UNBOUNDED(221),
    OUTPUT(222),
    RANGE(230, 0, 3, 0),
    RANGE(250, 0, 1, 0),
    PAIR(251, 0, 1000),
    RANGE(253, 0, 1, 0),
    RANGE(254, 0, 9990, 10),
    RANGE(255, 0, 2, 1),
    RANGE(256, 10, 1000, 25),
    RANGE(260, 0, 1, 0),
    PASSWORD(261),
    PASSWORD(262),
    PASSWORD(263),
    RANGE(1110, 0, 100, 100),
};

static const struct row ht40b[] = {
    RANGE(80, 0, 1, 0),
    LIMITED(100, 251, 252, 250),
    RANGE(101, 0, 2, 0),
    RANGE(102, -4990, 4990, 0),
    PAIR(103, 0, 1000),
    PID(120),
    HYSTERESIS(123),
    BAND(124),
    BAND(130),
    RANGE(205, 0, 1000, 10),
    RANGE(220, 0, 2, 1),
    UNBOUNDED(221),
    OUTPUT(222),
    RANGE(230, 0, 5, 0),
    UNBOUNDED(231),
    RANGE(232, 0, 10000, 10),
    RANGE(233, 1, 200, 1),
    RANGE(234, 0, 2, 0),
    ALARM(240),
    RANGE(250, 0, 1, 0),
    PAIR(251, 0, 1000),
    RANGE(253, 0, 9990, 0),
    RANGE(254, 1, 99, 5),
    RANGE(255, 0, 1, 0),
    RANGE(256, 10, 1000, 25),
    RANGE(260, 0, 23, 15),
    RANGE(261, 0, 23, 1),
    RANGE(262, 0, 23, 0),
    RANGE(263, 0, 23, 0),
    RANGE(264, 0, 23, 0),
    RANGE(265, 0, 23, 0),
    RANGE(266, 0, 23, 0),
    RANGE(267, 0, 23, 0),
    PASSWORD(270),
    PASSWORD(271),
    PASSWORD(272),
    UNBOUNDED(1100),
    RANGE(1102, 0, 100, 0),
    RANGE(1110, 0, 100, 100),
};

static const struct row ht40t[] = {
    LIMITED(100, 250, 251, 250),
    RANGE(101, 0, 1, 0),
    BAND(120),
    LEVEL(131, 24990),
    RANGE(220, 1, 2, 1),
    UNBOUNDED(221),
    OUTPUT(222),
    RANGE(230, 0, 2, 0),
    RANGE(231, 0, 2, 0),
    PAIR(250, 0, 1000),
    RANGE(252, 1, 10, 10),
    RANGE(253, 1, 10, 10),
    RANGE(254, 1, 10, 10),
    RANGE(255, 10, 1000, 25),
    RANGE(260, 0, 1, 0),
    PASSWORD(261),
    PASSWORD(262),
    PASSWORD(263),
    PASSWORD(264),
    PASSWORD(265),
    RANGE(500, 0, 99, 0),
    DATE_AND_TIME,
    RANGE(505, 1, 7, 1),
    UNBOUNDED(1100),
};

static const struct row htceramic[] = {
    LIVE(40, 0),
    LIVE(41, 3),
    LIVE(42, 2),
    LIVE(43, 900),
    LIVE(44, 1),
    LIVE(45, 30),
    LIVE(50, 1234),
    LIVE(51, 56),
    LIVE(52, 789),
    RANGE(60, 1, 20, 1),
    RANGE(61, 0, 1, 0),
    RANGE(70, 0, 20, 0),
    RANGE(71, 0, 12, 0),
    RANGE(72, 1, 31, 1),
    RANGE(73, 0, 23, 0),
    RANGE(74, 0, 59, 0),
    RANGE(80, 0, 1, 0),
    LIMITED(100, 262, 263, 250),
    PID(120),
    HYSTERESIS(123),
    BAND(130),
    RANGE(180, 1, 60, 10),
    RANGE(181, 0, 3, 1),
    RANGE(230, 0, 2, 1),
    OUTPUT(231),
    RANGE(240, 0, 6, 0),
    RANGE(241, 0, 10000, 10),
    RANGE(242, 1, 200, 1),
    RANGE(243, 0, 2, 0),
    RANGE(244, 0, 100, 100),
    ALARM(250),
    RANGE(260, 0, 9990, 0),
    RANGE(261, 0, 1, 0),
    PAIR(262, 0, 1000),
    RANGE(264, 0, 2, 0),
    RANGE(265, 0, 2, 0),
    RANGE(266, 10, 9990, 100),
    RANGE(267, 10, 1000, 25),
    RANGE(270, 0, 19, 16),
    RANGE(271, 0, 19, 1),
    RANGE(272, 0, 19, 2),
    RANGE(273, 0, 19, 3),
    RANGE(274, 0, 19, 4),
    RANGE(275, 0, 19, 0),
    RANGE(276, 0, 19, 0),
    RANGE(277, 0, 19, 0),
    RANGE(278, 0, 19, 0),
    RANGE(279, 0, 19, 0),
    RANGE(280, 0, 19, 0),
    RANGE(281, 0, 19, 0),
    PASSWORD(290),
    PASSWORD(291),
    PASSWORD(292),
    RANGE(293, 0, 9999, 995),
    RANGE(500, 2000, 2099, 2000),
    DATE_AND_TIME,
    RANGE(720, 0, 1, 0),
};

static const struct row firing_step[] = {
    RANGE(0, 0, 3, 0),         LIMITED(1, 262, 263, 250), RANGE(2, 0, 5999, 10),
    RANGE(3, 10, 30000, 1000), RANGE(4, 0, 1, 0),
};

static void add_rows(struct device *device, unsigned base,
                     const struct row *rows, size_t count) {
  for (const struct row *row = rows; row < rows + count; row++) {
    struct cell *cell =
        sim_image_add(&device->image, SIM_HOLDING, base + row->address);
    cell->kind = row->read_only ? CELL_READ_ONLY : CELL_WORD;
    cell->value = (uint16_t)row->initial;
    cell->min = row->min;
    cell->max = row->max;
    cell->min_at = row->min_at;
    cell->max_at = row->max_at;
  }
}

static void add_day(struct device *device, unsigned first) {
  for (unsigned at = first; at < first + 20; at += 2) {
    struct row change[] = {RANGE(0, 0, 1439, 0), LIMITED(1, 250, 251, 250)};
    change[0].min_at = (uint16_t)(at == first ? 0 : at - 2);
    add_rows(device, at, change, ARRAY_SIZE(change));
  }
}

void sim_ht_build(struct device *device) {
  add_rows(device, 0, every_model, ARRAY_SIZE(every_model));
  switch (device->model) {
  case MODEL_HT40A:
    add_rows(device, 0, ht40a, ARRAY_SIZE(ht40a));
    break;
  case MODEL_HT40B:
    add_rows(device, 0, ht40b, ARRAY_SIZE(ht40b));
    break;
  case MODEL_HT40T:
    add_rows(device, 0, ht40t, ARRAY_SIZE(ht40t));
    for (unsigned at = 600; at <= 680; at += 40)
      add_day(device, at);
    break;
  default:
    add_rows(device, 0, htceramic, ARRAY_SIZE(htceramic));
    for (unsigned at = 2000; at < 5000; at += 10)
      add_rows(device, at, firing_step, ARRAY_SIZE(firing_step));
  }
}
