#include "device/read_limits.h"

#include "base/text.h"

void read_limits_note_success(struct read_limits *limits, struct span span) {
  if (span.count > limits->longest[span.table])
    limits->longest[span.table] = span.count;
  if (span.count >= limits->too_long[span.table])
    limits->too_long[span.table] = 0;
  if (span.count >= limits->unanswered[span.table])
    limits->unanswered[span.table] = 0;
}

static void lower(uint16_t *least, uint16_t count) {
  if (*least == 0 || count < *least)
    *least = count;
}

void read_limits_note_split(struct read_limits *limits, struct span span,
                            const struct error *error, bool has_hole) {
  bool length_works = span.count <= limits->longest[span.table];
  if (has_hole && (length_works || error->exception == EXCEPTION_ADDRESS)) {
    limits->refuses_holes = true;
  } else if (!length_works) {
    lower(&limits->too_long[span.table], span.count);
    if (error->kind != ERROR_REFUSED)
      lower(&limits->unanswered[span.table], span.count);
  }
}

bool read_limits_rule_out(const struct read_limits *limits, struct span span) {
  return limits->unanswered[span.table] &&
         span.count >= limits->unanswered[span.table];
}

static unsigned limit_of(const struct read_limits *limits,
                         const struct profile *profile, enum table table) {
  return limits->too_long[table] ? limits->longest[table]
                                 : profile->max_read[table];
}

/* A profile's `limits` replace those of what it includes, so all are given. */
static void append_limits(const struct read_limits *limits,
                          const struct profile *profile, char *text,
                          size_t size) {
  unsigned holding = limit_of(limits, profile, TABLE_HOLDING);
  unsigned input = limit_of(limits, profile, TABLE_INPUT);
  unsigned coils = limit_of(limits, profile, TABLE_COIL);
  unsigned bits = limit_of(limits, profile, TABLE_DISCRETE);
  bits = coils < bits ? coils : bits;
  /* A table that has not been read further probably has the same limit. */
  if (limits->too_long[TABLE_INPUT] && limits->longest[TABLE_HOLDING] <= input)
    holding = input < holding ? input : holding;
  if (limits->too_long[TABLE_HOLDING] &&
      limits->longest[TABLE_INPUT] <= holding)
    input = holding < input ? holding : input;

  text_append(text, size, "limits: {read: %u", holding);
  if (input != holding)
    text_append(text, size, ", read_input: %u", input);
  if (bits != PROFILE_MAX_READ_BITS)
    text_append(text, size, ", read_bits: %u", bits);
  if (profile->max_write != PROFILE_MAX_WRITE)
    text_append(text, size, ", write: %u", profile->max_write);
  text_append(text, size, "}");
}

bool read_limits_take_advice(struct read_limits *limits,
                             const struct profile *profile, char *text,
                             size_t size) {
  if (limits->refuses_holes && !limits->holes_advised) {
    limits->holes_advised = true;
    text_format(text, size,
                "a read fails if it covers an address that no point has, so "
                "it is split; to keep that, put this in its profile: "
                "read_holes: false");
    return true;
  }
  for (enum table table = 0; table < TABLE_COUNT; table++) {
    if (!limits->too_long[table] ||
        limits->advised[table] == limits->longest[table])
      continue;
    limits->advised[table] = limits->longest[table];
    text_format(text, size,
                "a read of %u %s fails and one of %u works, so long reads are "
                "split; to keep that, put this in its profile: ",
                limits->too_long[table],
                table_has_bits(table) ? "bits" : "registers",
                limits->longest[table]);
    append_limits(limits, profile, text, size);
    return true;
  }
  return false;
}
