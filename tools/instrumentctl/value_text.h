/* A point's values as people type and read them. */
#pragma once

#include "model/point.h"

#define VALUE_TEXT_SIZE 160

/* `scale` is what one wire step is worth now, as sweep_scale() gives it; it is
 * used only if point_scale_varies(), and 0 means unknown. */

/* A code's name, or a number as quantity_parse() takes it. A number is never
 * taken as a name. A bit without codes takes on, off, true and false too. Fails
 * with ERROR_INPUT and does not name the point; the message never holds a
 * secret. */
bool value_parse(const struct point *point, const char *text, double scale,
                 double *value, struct error *error);

/* Whoever writes a decimal comma may write 1.200 for 1200. Refuses that form
 * where the point has no third decimal and could hold the larger number.
 * Refuses 1.30 for a time too. */
bool value_check_unambiguous(const struct point *point, const char *text,
                             double scale, struct error *error);

/* The name of the code for a value in engineering units, or NULL. */
const char *value_code_name(const struct point *point, double value,
                            double scale);

/* What value_parse() reads back: the code's name or the shortest decimal; "-"
 * for NaN. Returns `out`. */
const char *value_format(char out[VALUE_TEXT_SIZE], const struct point *point,
                         double value, double scale);
/* The same, with the unit after a number: "20.7 °C". */
const char *value_describe(char out[VALUE_TEXT_SIZE], const struct point *point,
                           double value, double scale);
