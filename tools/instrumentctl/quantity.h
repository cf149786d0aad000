/* A number as people type it: with its unit, or as a time such as 1:30. */
#pragma once

#include "model/point.h"

#define QUANTITY_SIZE 64

/* The text without the point's unit at its end. °C may be typed as C. Returns
 * `out`. */
const char *quantity_strip_unit(char out[QUANTITY_SIZE],
                                const struct point *point, const char *text);

/* Gives the value in the point's unit. A point in s, min or h takes 1h30m,
 * 90min and 1:30:00 too, and one that counts whole minutes or hours 1:30.
 * */
bool quantity_parse(const struct point *point, const char *text, double *value,
                    struct error *error);

/* Refuses 1.30 for a point that counts whole minutes or hours, since a display
 * shows 1:30 so. */
bool quantity_check_not_hours(const struct point *point, const char *text,
                              struct error *error);

/* "45 min", "2 h" or "1 h 30 min", to the nearest minute. Returns `out`. */
const char *quantity_format_minutes(char out[QUANTITY_SIZE], double minutes);
