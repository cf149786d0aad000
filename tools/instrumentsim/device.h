/* One simulated instrument, and the hooks that make it a vendor's. */
#pragma once

#include "base/text.h"
#include "fault.h"
#include "image.h"

#include <time.h>

#define SECOND_US INT64_C(1000000)
#define ECOGRAPH_FED_CHANNELS 12

enum model {
  MODEL_HT40A,
  MODEL_HT40B,
  MODEL_HT40T,
  MODEL_HTCERAMIC,
  MODEL_ECOGRAPH,
  MODEL_IL_RG_1,
  MODEL_PANELMETER,
  MODEL_COUNTER,
  MODEL_INTEGRATOR,
  MODEL_AP21,
  MODEL_AP21_PROGRAM,
  MODEL_AP21_EQUITHERM,
  MODEL_PLAIN,
};

/* In the order of enum model, then NULL. */
extern const char *const sim_model_names[];

struct device {
  char name[NAME_SIZE];
  enum model model;
  const struct vendor *vendor;
  uint8_t unit;
  struct device *next; /* on its line */
  struct image image;
  struct faults faults;
  int64_t counts[SIM_COUNTERS];
  int64_t *line_counts;

  bool blank, low_word_first, low_byte_first, any_value, refuses_bad_dates;
  /* What a read of an address that it lacks gets: an exception, SERVE_SILENT,
   * or SERVE_DONE with `filler` in its place. */
  int unlisted;
  uint16_t filler;
  int64_t feed_timeout_us;
  /* When each fed value lapses, or 0. An Ht has one. */
  int64_t lapse_us[ECOGRAPH_FED_CHANNELS];

  struct wave *waves;
  size_t wave_count;

  bool clock_runs;
  int64_t clock_ticked_us;
  int clock_second; /* an Ht has no register for it */

  struct logger *logger;
  unsigned keypad_step_at; /* the first register of that step, or 0 */
};

struct exchange;

/* What `serve` returns, beside exception codes. */
enum {
  SERVE_SILENT = -1,
  SERVE_DONE = 0,
  ILLEGAL_FUNCTION = 1,
  ILLEGAL_ADDRESS = 2,
  ILLEGAL_VALUE = 3,
};

struct vendor {
  int (*serve)(struct device *device, struct exchange *exchange);
  /* The rest is optional. */
  void (*build)(struct device *device);
  void (*tick)(struct device *device, int64_t now_us);
  /* Keeps other registers in step with one that `set` has changed. */
  void (*follow)(struct device *device, unsigned address);
  /* tm_wday is as the instrument has it: 1 for Monday to 7. */
  void (*read_clock)(struct device *device, struct tm *time);
  void (*write_clock)(struct device *device, const struct tm *time);
  bool one_table, answers_bad_crc, takes_broadcasts;
  int64_t gap_us;        /* silence that it needs */
  int64_t shared_gap_us; /* the same, when it is not alone on its line */
};

extern const struct vendor sim_ht, sim_ecograph, sim_protronix, sim_apoelmos,
    sim_plain;

const struct vendor *sim_model_vendor(enum model model);

/* A device with the model and options of `settings`, and its factory image. */
struct device *sim_device_new(const struct device *settings,
                              struct error *error);
void sim_device_free(struct device *device);
/* Brings changing values, the clock and time-outs up to `now_us`. */
void sim_device_tick(struct device *device, int64_t now_us);
void sim_device_count(struct device *device, enum sim_counter counter);
/* Serves a read that covers an address that the device lacks. */
int sim_device_read_unlisted(struct device *device, struct exchange *exchange,
                             enum sim_table table);
uint16_t *sim_device_holding(struct device *device, unsigned address);
