#include "maps.h"
#include "value.h"

/* `count` values in a row, which start at `initial` and rise by `step`. */
struct row {
  unsigned address, count;
  enum cell_kind kind;
  float min, max, max_second;
  float initial, initial_second, step;
};

#define FLOATS(at, n, low, high, value, rise)                                  \
  { at, n, CELL_FLOAT, low, high, 0, value, 0, rise }
#define FLOAT(at, low, high, value) FLOATS(at, 1, low, high, value, 0)
/* What five digits and what four digits of display can show. */
#define FIVE(at, n, value, rise) FLOATS(at, n, -9999, 99999, value, rise)
#define FOUR(at, n, value, rise) FLOATS(at, n, -999, 9999, value, rise)
#define WORDS(at, n, low, high, value, rise)                                   \
  { at, n, CELL_WORD, low, high, 0, value, 0, rise }
#define WORD(at, low, high, value) WORDS(at, 1, low, high, value, 0)
#define BYTES(at, n, max0, max1, value0, value1)                               \
  { at, n, CELL_BYTES, 0, max0, max1, value0, value1, 0 }
#define RESERVED(at) WORD(at, 0, 0, 0)
#define STATUS_FLOATS(at, n, value, rise) FLOATS(at, n, 0, 0, value, rise)
#define STATUS_BYTES(at, value0, value1) BYTES(at, 1, 0, 0, value0, value1)
#define END                                                                    \
  { 0 }

#define STATUS_TABLE 0x100

static const struct row panelmeter[] = {
    FIVE(0x00, 5, 100, 10),
    FLOATS(0x0A, 4, 0, 1000, 1, 1),
    BYTES(0x12, 2, 1, 1, 1, 0),
    BYTES(0x14, 2, 1, 1, 0, 0),
    BYTES(0x16, 2, 255, 255, 0, 1),
    BYTES(0x18, 2, 1, 1, 0, 0),
    FIVE(0x1A, 4, 0, 0),
    FIVE(0x22, 4, 100, 100),
    FIVE(0x2A, 4, 0, 0),
    BYTES(0x32, 2, 255, 255, 1, 2),
    BYTES(0x34, 2, 3, 3, 1, 2),
    BYTES(0x36, 2, 4, 4, 1, 0),
    FIVE(0x38, 2, 0, 100),
    BYTES(0x3C, 1, 255, 3, 0, 1),
    RESERVED(0x3D),
    WORD(0x3E, 0, 32, 4),
    WORD(0x3F, -9999, INT16_MAX, 0),
    BYTES(0x40, 1, 3, 5, 1, 0),
    BYTES(0x41, 2, 2, 2, 1, 0),
    BYTES(0x43, 1, 2, 0, 1, 0),
    FIVE(0x44, 4, 0, 0),
    FIVE(0x4C, 4, 100, 100),
    FIVE(0x54, 4, 10, 10),
    FIVE(0x5C, 4, 60, 10),
    BYTES(0x64, 6, 2, 2, 0, 1),
    BYTES(0x6A, 2, 1, 1, 0, 0),
    BYTES(0x6C, 1, 3, 255, 1, 0),
    FIVE(0x6D, 2, 0, 100),
    FIVE(0x71, 2, 20, 60),
    BYTES(0x75, 1, 2, 2, 0, 1),
    BYTES(0x76, 1, 2, 1, 2, 0),
    BYTES(0x77, 1, 3, 0, 1, 0),
    BYTES(0x78, 1, 15, 15, 1, 2),
    STATUS_FLOATS(0x100, 4, 21.5F, 1),
    STATUS_FLOATS(0x108, 4, 110, 10),
    STATUS_FLOATS(0x110, 1, 42, 0),
    STATUS_FLOATS(0x112, 1, 26.5F, 0),
    STATUS_BYTES(0x114, 5, 0),
    STATUS_BYTES(0x115, 11, 12),
    STATUS_BYTES(0x116, 13, 14),
    STATUS_BYTES(0x117, 15, 0),
    STATUS_FLOATS(0x118, 1, 25.5F, 0),
    END,
};

/* An AP11's alarm: level, hysteresis, relay and input, latch and action, time.
 */
#define AP11_ALARM(at, level, least_hysteresis, inputs, actions)               \
  FIVE(at, 1, level, 0), FLOAT((at) + 2, least_hysteresis, 1000, 2),           \
      BYTES((at) + 4, 1, 1, inputs, 1, 0),                                     \
      BYTES((at) + 5, 1, 2, actions, 0, 0), FLOAT((at) + 6, 0.5F, 600, 5)

static const struct row counter[] = {
    BYTES(0x00, 2, 1, 1, 0, 1),
    BYTES(0x02, 1, 3, 1, 2, 1),
    FIVE(0x03, 1, 1, 0),
    FIVE(0x05, 1, 0, 0),
    WORD(0x07, 0, 10000, 10),
    AP11_ALARM(0x08, 110, 0, 3, 7),
    AP11_ALARM(0x10, 120, 0, 3, 7),
    AP11_ALARM(0x18, 130, 0, 3, 7),
    AP11_ALARM(0x20, 140, 0, 3, 7),
    FIVE(0x28, 2, 0, 100),
    BYTES(0x2C, 1, 7, 3, 0, 1),
    RESERVED(0x2D),
    WORD(0x2E, 0, 32, 4),
    WORD(0x2F, -9999, 10000, 0),
    BYTES(0x30, 1, 2, 0, 1, 0),
    RESERVED(0x31),
    FIVE(0x32, 2, 0, 100),
    BYTES(0x36, 1, 7, 0, 1, 0),
    FIVE(0x37, 2, 10, 10),
    FIVE(0x3B, 2, 80, 10),
    BYTES(0x3F, 3, 2, 2, 0, 1),
    BYTES(0x42, 1, 3, 3, 1, 0),
    FIVE(0x43, 2, 0, 100),
    FIVE(0x47, 1, 0, 0),
    BYTES(0x49, 1, 2, 3, 1, 2),
    STATUS_FLOATS(0x100, 2, 21.5F, 1),
    STATUS_FLOATS(0x104, 2, 1001.25F, 1),
    STATUS_BYTES(0x108, 5, 11),
    END,
};

static const struct row integrator[] = {
    BYTES(0x00, 1, 0, 1, 0, 1),
    BYTES(0x01, 1, 1, 0, 1, 0),
    AP11_ALARM(0x02, 110, -9999, 1, 3),
    AP11_ALARM(0x0A, 120, -9999, 1, 3),
    AP11_ALARM(0x12, 130, -9999, 1, 3),
    AP11_ALARM(0x1A, 140, -9999, 1, 3),
    BYTES(0x22, 1, 3, 3, 1, 2),
    FIVE(0x23, 2, 0, 100),
    FIVE(0x27, 1, 0, 0),
    FIVE(0x29, 2, 0, 100),
    BYTES(0x2D, 1, 3, 5, 1, 0),
    BYTES(0x2E, 2, 2, 2, 1, 0),
    BYTES(0x30, 1, 2, 0, 1, 0),
    WORD(0x31, 0, 32, 4),
    WORD(0x32, -9999, 10000, 0),
    BYTES(0x33, 1, 2, 0, 1, 0),
    FIVE(0x34, 2, 0, 100),
    BYTES(0x38, 1, 6, 0, 1, 0),
    FIVE(0x3A, 2, 20, 60),
    BYTES(0x3E, 1, 2, 2, 0, 1),
    BYTES(0x3F, 1, 2, 0, 2, 0),
    BYTES(0x40, 1, 3, 1, 1, 0),
    STATUS_FLOATS(0x100, 1, 21.5F, 0),
    STATUS_FLOATS(0x102, 1, 1001.25F, 0),
    STATUS_BYTES(0x104, 5, 11),
    END,
};

#define AP21_ALARM(at, level, inputs)                                          \
  FOUR(at, 1, level, 0), FOUR((at) + 2, 1, 2, 0),                              \
      BYTES((at) + 4, 1, 1, 1, 1, 0), BYTES((at) + 5, 1, inputs, 1, 0, 0)

/* Every AP21 has these, at its own address: control, sensors, output, display.
 */
static const struct row ap21_core[] = {
    FLOAT(0x00, -1000, 1000, 10),
    FLOAT(0x02, 0.01F, 1000, 100),
    FLOAT(0x04, 0, 1000, 5),
    WORD(0x06, 1, 100, 2),
    BYTES(0x07, 1, 2, 1, 1, 0),
    WORD(0x08, 0, 20, 2),
    WORD(0x09, 10, 500, 60),
    BYTES(0x0A, 1, 1, 0, 1, 0),
    FOUR(0x0B, 2, 0, 0),
    FOUR(0x0F, 2, 1, 1),
    WORD(0x13, 0, 10, 1),
    BYTES(0x14, 1, 1, 1, 0, 1),
    FOUR(0x15, 2, 0, 200),
    FOUR(0x19, 1, 0, 0),
    BYTES(0x1B, 1, 15, 3, 2, 1),
    BYTES(0x1C, 1, 4, 0, 1, 0),
    FOUR(0x1D, 2, 0, 100),
    FOUR(0x21, 1, 0, 0),
    BYTES(0x23, 1, 11, 3, 2, 1),
    FOUR(0x25, 2, 0, 550),
    BYTES(0x29, 1, 4, 3, 0, 1),
    RESERVED(0x2A),
    BYTES(0x2B, 2, 2, 2, 1, 0),
    BYTES(0x2D, 1, 2, 0, 1, 0),
    FOUR(0x2E, 2, 0, 100),
    FOUR(0x33, 2, 20, 60),
    BYTES(0x37, 1, 2, 2, 0, 1),
    BYTES(0x38, 1, 2, 3, 2, 0),
    BYTES(0x39, 1, 1, 0, 0, 0),
    WORD(0x3B, -999, 1000, 0),
    END,
};

static const struct row ap21_status[] = {
    STATUS_FLOATS(0x100, 4, 21.5F, 1), STATUS_FLOATS(0x108, 1, 110, 0),
    STATUS_FLOATS(0x10A, 1, 42, 0),    STATUS_FLOATS(0x10C, 1, 26.5F, 0),
    STATUS_BYTES(0x10E, 5, 11),        END,
};

static const struct row ap21_clock[] = {BYTES(0x10F, 4, 0, 0, 0, 0), END};

static const struct row ap21_standard_and_program[] = {
    FOUR(0x00, 1, 110, 0),         AP21_ALARM(0x02, 120, 3),
    AP21_ALARM(0x08, 130, 3),      BYTES(0x32, 1, 0, 2, 0, 1),
    BYTES(0x40, 1, 2, 0, 0, 0),    WORD(0x48, 0, 16, 4),
    BYTES(0x4A, 1, 255, 12, 0, 4), END,
};

static const struct row ap21_standard[] = {FOUR(0x4B, 2, 0, 500),
                                           BYTES(0x4F, 1, 2, 0, 0, 0), END};

static const struct row ap21_program[] = {
    BYTES(0x4B, 1, 2, 1, 1, 0),
    BYTES(0x4C, 1, 2, 2, 0, 1),
    BYTES(0x4D, 1, 1, 4, 0, 2),
    BYTES(0x4E, 1, 1, 31, 0, 15),
    BYTES(0x4F, 1, 23, 59, 6, 30),
    BYTES(0x50, 1, 8, 0, 1, 0),
    END,
};

static const struct row ap21_equitherm[] = {
    FOUR(0x00, 2, 20, 60),
    AP21_ALARM(0x04, 90, 1),
    BYTES(0x2E, 1, 4, 0, 1, 0),
    BYTES(0x3C, 1, 3, 0, 0, 0),
    WORD(0x44, 0, 32, 4),
    BYTES(0x46, 1, 1, 1, 1, 0),
    WORD(0x71, 0, 15, 7),
    WORD(0x113, 0, 0, -5),
    END,
};

static const struct row setback_day[] = {
    {0, 2, CELL_BYTES, -40, 40, 40, 0, -5, 0},
    WORDS(2, 4, 0, 1439, 360, 300),
    END,
};

static void add_value(struct device *device, const struct row *row,
                      unsigned address, float value) {
  bool status = address >= STATUS_TABLE;
  struct place place = {status ? SIM_INPUT : SIM_HOLDING, address,
                        row->kind == CELL_FLOAT ? VALUE_FLOAT32 : VALUE_WORD};
  if (row->kind == CELL_BYTES)
    value = sim_bytes_join(device, (int)value, (int)row->initial_second);
  sim_value_store(device, place, value);
  if (status)
    return;
  if (row->kind == CELL_FLOAT)
    sim_image_add(&device->image, SIM_HOLDING, address + 1)->kind =
        CELL_FLOAT_REST;
  struct cell *cell = sim_image_add(&device->image, SIM_HOLDING, address);
  cell->kind = row->kind;
  cell->min = row->min;
  cell->max = row->max;
  cell->max_second = row->max_second;
}

static void add_rows(struct device *device, unsigned base,
                     const struct row *rows) {
  for (const struct row *row = rows; row->count; row++) {
    unsigned width = row->kind == CELL_FLOAT ? 2 : 1;
    for (unsigned i = 0; i < row->count; i++)
      add_value(device, row, base + row->address + width * i,
                row->initial + row->step * (float)i);
  }
}

static void add_ramp(struct device *device) {
  for (unsigned i = 0; i < 32; i++) {
    const struct row segment[] = {FOUR(0, 1, (float)(100 + 10 * i), 0),
                                  WORD(2, 0, 9999, (float)(10 + i)), END};
    add_rows(device, 0x51 + 3 * i, segment);
  }
}

static void add_ap21(struct device *device) {
  add_rows(device, 0, ap21_status);
  if (device->model != MODEL_AP21)
    add_rows(device, 0, ap21_clock);
  if (device->model == MODEL_AP21_EQUITHERM) {
    add_rows(device, 0x0A, ap21_core);
    add_rows(device, 0, ap21_equitherm);
    for (unsigned day = 0; day < 7; day++)
      add_rows(device, 0x47 + 6 * day, setback_day);
    return;
  }
  add_rows(device, 0x0E, ap21_core);
  add_rows(device, 0, ap21_standard_and_program);
  add_rows(device, 0,
           device->model == MODEL_AP21 ? ap21_standard : ap21_program);
  if (device->model == MODEL_AP21_PROGRAM)
    add_ramp(device);
}

void sim_apoelmos_build(struct device *device) {
  if (device->model == MODEL_PANELMETER)
    add_rows(device, 0, panelmeter);
  else if (device->model == MODEL_COUNTER)
    add_rows(device, 0, counter);
  else if (device->model == MODEL_INTEGRATOR)
    add_rows(device, 0, integrator);
  else
    add_ap21(device);
}
