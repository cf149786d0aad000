#include "instrument/stock_data.h"

#include <math.h>

void stock_data_fit_encoding(struct stock_data *data) {
  bool wide =
      data->encoding == ENCODING_INT64 || data->encoding == ENCODING_UINT64;
  if (wide && data->kind != SOURCE_GAUGE)
    data->encoding =
        data->kind == SOURCE_SIGNED ? ENCODING_INT64 : ENCODING_UINT64;
}

static double cut(enum source_kind kind, double number) {
  double whole = trunc(number);
  bool fits = kind == SOURCE_SIGNED ? whole >= -0x1p63 && whole < 0x1p63
                                    : whole >= 0 && whole < 0x1p64;
  return fits ? whole + 0.0 : NAN; /* never -0 */
}

static double convert(const struct stock_data *data, double wire) {
  bool is_float = data->encoding == ENCODING_FLOAT32;
  /* Not the shortest decimal, which `wire` is, but the float itself. */
  double number = is_float ? (double)(float)wire : wire;
  if (data->kind == SOURCE_GAUGE)
    return number * data->scale + data->shift;

  if (is_float)
    number = cut(data->kind, number);
  else if (data->kind == SOURCE_UNSIGNED && number < 0)
    number += 0x1p64;
  return cut(data->kind, number * data->scale + data->shift);
}

struct reading stock_data_adjust(const struct stock_data *data,
                                 struct reading reading) {
  if (isnan(reading.value))
    return reading;
  reading.value = convert(data, reading.wire);
  if (isnan(reading.value)) {
    reading.finding = FINDING_BEYOND_TYPE;
    reading.quality = QUALITY_BAD;
    reading.severity = SEVERITY_WARNING;
  }
  return reading;
}

bool stock_data_non_number(const struct stock_data *data,
                           const struct reading *reading, double *value) {
  if (reading->finding != FINDING_NOT_FINITE || data->kind != SOURCE_GAUGE)
    return false;
  *value = convert(
      data, reading->code ? copysign(INFINITY, (double)reading->code) : NAN);
  return true;
}
