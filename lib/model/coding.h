/* Between registers and numbers. `words` are point_width() registers from the
 * point's address; a coil or discrete input is one word, 0 or 1. */
#pragma once

#include "model/point.h"

/* What ORDER_AUTO, BYTE_FIRST and BYTE_SECOND mean on one instrument. */
struct layout {
  enum word_order order;      /* ORDER_AUTO while unknown */
  enum byte_place first_byte; /* BYTE_LOW, BYTE_HIGH; BYTE_NONE while unknown */
};

/* Whether the layout says enough to decode or encode the point. */
bool coding_is_possible(const struct point *point, struct layout layout);

/* The wire value: before scale and shift, past any status word. A float32
 * gives the double nearest to its shortest decimal. Hours and minutes give
 * their first negative word, if any, which may be a fault value. NaN if the
 * layout does not say enough. No allocation. */
double coding_decode(const struct point *point, struct layout layout,
                     const uint16_t *words);

/* Stores a wire value, rounded to the nearest step (halves away from zero).
 * The status word and the rest of a packed register are left as they are. Fails
 * with ERROR_INPUT, changing nothing, if it is not finite or does not fit. */
bool coding_encode(const struct point *point, struct layout layout, double wire,
                   uint16_t *words, struct error *error);

/* The lowest and the highest wire value of an encoding. */
double coding_lowest(enum encoding encoding);
double coding_highest(enum encoding encoding);
/* Whether coding_decode() can give exactly this value. */
bool coding_can_hold(enum encoding encoding, double wire);

/* The bits of its register that a packed point takes; else 0xFFFF. */
uint16_t coding_mask(const struct point *point, struct layout layout);

/* wire * scale + shift and its inverse, without binary noise: 207 at a scale
 * of 0.1 is the double nearest to 20.7, and 20.75 is exactly 207.5. */
double coding_scale(double wire, double scale, double shift);
double coding_unscale(double value, double scale, double shift);
