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

/* The point's own bits, moved down to bit 0. The layout must say enough. */
uint64_t coding_bits(const struct point *point, struct layout layout,
                     const uint16_t *words);

/* The wire value, as encoding_to_wire() gives it: before scale and shift, past
 * any status word. NaN if the layout does not say enough. No allocation. */
double coding_decode(const struct point *point, struct layout layout,
                     const uint16_t *words);

/* Stores a wire value, rounded to the nearest step (halves away from zero).
 * The status word and the rest of a packed register are left as they are. Fails
 * with ERROR_INPUT, changing nothing, if it is not finite or does not fit. */
bool coding_encode(const struct point *point, struct layout layout, double wire,
                   uint16_t *words, struct error *error);

/* The fault that the point's bits stand for, or NULL. */
const struct fault *coding_fault(const struct point *point, uint64_t bits,
                                 double wire);

/* A text point's characters, up to the first NUL, without spaces at either end
 * and safe to print. Returns `out`. */
#define CODING_TEXT_SIZE (8 * POINT_MAX_LENGTH + 1)
const char *coding_text(const struct point *point, const uint16_t *words,
                        char *out, size_t size);

/* The bits that hold the point's value. */
unsigned coding_bit_count(const struct point *point);
/* What holds it, for a message: "int16", or "its field of bits". */
const char *coding_name(const struct point *point);
/* The highest wire value of the point; the lowest is its encoding's. */
double coding_top(const struct point *point);
/* Whether coding_decode() can give exactly this value. */
bool coding_can_hold(const struct point *point, double wire);

/* The bits of its register that a packed point takes; 0xFFFF for any other
 * point, and for one of several registers. */
uint16_t coding_mask(const struct point *point, struct layout layout);

/* wire * scale + shift and its inverse, without binary noise: 207 at a scale
 * of 0.1 is the double nearest to 20.7, and 20.75 is exactly 207.5. */
double coding_scale(double wire, double scale, double shift);
double coding_unscale(double value, double scale, double shift);
