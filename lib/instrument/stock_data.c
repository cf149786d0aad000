#include "instrument/stock_data.h"

#include <math.h>

static double cut(enum source_kind kind, double number) {
  double whole = trunc(number);
  bool fits = kind == SOURCE_SIGNED ? whole >= -0x1p63 && whole < 0x1p63
                                    : whole >= 0 && whole < 0x1p64;
  return fits ? whole + 0.0 : NAN; /* never -0 */
}

double stock_data_value(const struct stock_data *data, double wire) {
  bool is_float = data->encoding == ENCODING_FLOAT32;
  /* Not the shortest decimal, which `wire` is, but the float itself. */
  double number = is_float ? (double)(float)wire : wire;
  if (data->kind == SOURCE_GAUGE)
    return number * data->scale + data->shift;

  if (is_float)
    number = cut(data->kind, number);
  else if (data->kind == SOURCE_UNSIGNED && number < 0)
    number += 0x1p64;
  else if (data->kind == SOURCE_SIGNED && data->encoding == ENCODING_UINT64 &&
           number >= 0x1p63)
    number -= 0x1p64;
  return cut(data->kind, number * data->scale + data->shift);
}
