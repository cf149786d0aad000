/* A point: one named value of a model, as its profile describes it. Points are
 * constant once loaded. docs/profiles.md gives the meaning of each field. */
#pragma once

#include "base/error.h"
#include "model/encoding.h"

#include <stddef.h>
#include <stdint.h>

/* The registers of a number: a status word and a 64-bit value. */
#define POINT_MAX_WIDTH 5
/* The addresses of a text, or of a block that is kept together. */
#define POINT_MAX_LENGTH 125
/* Points in one `derived_from`. */
#define POINT_MAX_ORIGINS 8

/* For an enum that every series holds, of which a plant has many thousands. */
#define ONE_BYTE __attribute__((packed))

enum table { TABLE_COIL, TABLE_DISCRETE, TABLE_INPUT, TABLE_HOLDING };

enum point_class {
  CLASS_LIVE,
  CLASS_SETTING,
  CLASS_INPUT,
  CLASS_COMMAND,
  CLASS_SECRET,
};

enum word_order {
  ORDER_HIGH_FIRST,
  ORDER_LOW_FIRST,
  ORDER_HIGH_FIRST_SWAPPED, /* the bytes of each word change places */
  ORDER_LOW_FIRST_SWAPPED,
  ORDER_AUTO, /* found out from the instrument */
};

/* The half of a register that holds a byte or a bit. FIRST and SECOND are for
 * instruments whose layout follows their word order. */
enum byte_place { BYTE_NONE, BYTE_LOW, BYTE_HIGH, BYTE_FIRST, BYTE_SECOND };

/* The numbers are those of the gauge-POINT_quality series. */
enum ONE_BYTE quality {
  QUALITY_GOOD = 0,
  QUALITY_UNCERTAIN = 1,
  QUALITY_BAD = 2,
  QUALITY_ABSENT = 3,
};

enum ONE_BYTE severity { SEVERITY_NONE, SEVERITY_WARNING, SEVERITY_FAILURE };

/* The ways in which a point's reading can depend on another point's. */
enum need {
  NEED_DECIMALS,
  NEED_EXPONENT,
  NEED_NEGATIVE_IF,
  NEED_PLUS,
  NEED_VALID_IF,
  NEED_INVALID_IF,
  NEED_DERIVED_FROM, /* the first of POINT_MAX_ORIGINS */
  NEED_COUNT = NEED_DERIVED_FROM + POINT_MAX_ORIGINS,
};

/* Keywords in the order of their enums, NULL-terminated. */

extern const char *const table_names[];
extern const char *const class_names[];

extern const char *const word_order_names[];
extern const char *const quality_names[];
extern const char *const severity_names[];

/* The profile's key for it. */
const char *need_name(enum need need);

/* A wire value with a name. */
struct code {
  int64_t wire;
  const char *name;
};

/* A wire value that is not a measurement, or (as `alarm`) a state to report. */
struct fault {
  double wire;
  uint64_t bits;
  bool by_bits;     /* `bits` tell it, where no double could */
  const char *code; /* for messages */
  enum quality quality;
  enum severity severity;
  const char *meaning;
};

/* One end of a range in wire units: a number, or the current wire value of
 * another point. `number` is -INFINITY or INFINITY where there is none. */
struct limit {
  double number;
  const struct point *point;
};

struct point {
  const char *name; /* lower case; repeats expanded */
  const char *description, *unit, *mnemonic, *group; /* "" if none */
  const char *type;                                  /* from types.db */
  enum point_class class;

  enum table table;
  uint16_t address;   /* of the status word, if there is one */
  bool looks_modicon; /* the file may have meant `numbering: modicon` */
  enum encoding encoding;
  enum word_order order;
  enum byte_place byte;
  uint8_t bit;       /* the lowest: within `byte` if given, else the value */
  uint8_t bit_count; /* of a field of an unsigned integer, or 0 */
  uint8_t length;   /* registers of a text, or of an integer with a bit; or 0 */
  bool status_word; /* a vendor's status word comes before the value */
  int record_word;  /* position in a logger record, or -1 */

  /* Always read and written in one request; `count` is 0 if there is none. */
  struct {
    uint16_t address, count;
  } together;

  double scale, shift; /* value = wire * scale + shift */
  bool vendor_scale;   /* the instrument's own setting gives the scale */
  double wraps;        /* a counter's modulus in wire units, or 0 */

  struct limit min, max;
  /* A narrower range for writes, while `point` has the wire value `equals`. */
  struct {
    const struct point *point;
    double equals, min, max;
  } range_if;
  const char *outside; /* NULL, or what to do about a reading out of range */
  bool outside_is_bad; /* and not merely uncertain */
  const struct code *codes;
  size_t code_count;
  bool codes_only; /* codes and no range: no other value may be written */
  const struct fault *faults; /* its own, then the profile's */
  size_t fault_count;
  const struct fault *alarm; /* NULL, or what a non-zero value means */

  bool writable;      /* resolved from class, table and `writable` */
  bool optional;      /* live, but collected only when named */
  bool has_quality;   /* publishes gauge-POINT_quality */
  bool communication; /* writing it can cut the link */
  bool drifts;        /* changes by itself: not backed up, not watched */

  /* The points that are read with this one; each may be NULL. They form no
   * circle. */
  union {
    struct {
      const struct point *decimals, *exponent, *negative_if, *plus;
      const struct point *valid_if, *invalid_if;
      const struct point *derived_from[POINT_MAX_ORIGINS];
    };
    const struct point *needs[NEED_COUNT];
  };

  const struct point *twin;     /* the same value in the other precision */
  const struct point *write_as; /* writes go to this point */
  const struct point *refresh;  /* holds the seconds that a fed value lasts */
  const struct point *drives;   /* the live point that follows this one */
};

/* Registers, or for coils and discrete inputs 1. */
unsigned point_width(const struct point *point);
bool point_is_float(const struct point *point);
/* Whether it is neither a coil nor a discrete input. */
bool point_is_in_register(const struct point *point);
/* Whether it is a number of several registers, and so has a word order. */
bool point_has_order(const struct point *point);
/* Whether it takes only a part of its registers. */
bool point_is_packed(const struct point *point);
/* Whether it is a text: shown by the tool, and never published or written. */
bool point_is_text(const struct point *point);
/* Whether only a read tells what one wire step is worth. */
bool point_scale_varies(const struct point *point);
/* Whether a plain read gives its value: no command, no logger field. */
bool point_is_readable(const struct point *point);

/* Whether a reading outside its range is not good. */
bool point_doubts_outside(const struct point *point);

/* The code with that wire value or name (any letter case), or NULL. A name such
 * as "k/4-20ma" is also found by either part, if no other code has that. */
const struct code *point_code_by_wire(const struct point *point, double wire);
const struct code *point_code_by_name(const struct point *point,
                                      const char *name);
