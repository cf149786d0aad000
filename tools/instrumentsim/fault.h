/* Faults that are switched on, and which of them a request meets. */
#pragma once

#include "sim.h"

#define FAULTS_MAX 32
#define STRAY_MAX_BYTES 8

enum fault_kind {
  FAULT_LATE,
  FAULT_SLOW,
  FAULT_DROP,
  FAULT_DEAD,
  FAULT_IGNORE_WRITE,
  FAULT_LAGGING_WRITE,
  FAULT_EXCEPTION,
  FAULT_REFUSED,
  FAULT_GARBLED_REQUEST,
  FAULT_BAD_CRC,
  FAULT_CORRUPT,
  FAULT_WRONG_UNIT,
  FAULT_WRONG_FUNCTION,
  FAULT_WRONG_LENGTH,
  FAULT_WRONG_ECHO,
  FAULT_WRONG_TRANSACTION,
  FAULT_HALF,
  FAULT_TRUNCATED,
  FAULT_PIECES,
  FAULT_STRAY,
  FAULT_NOISE,
  FAULT_ECHO,
  FAULT_TWICE,
  FAULT_EXCEPTION_FIRST,
  FAULT_BUSY,
  FAULT_DOZES,
  FAULT_IGNORES_FUNCTIONS,
  FAULT_SWAPPED_CRC,
  FAULT_WIDE_REGISTERS,
  FAULT_PADDED,
  FAULT_FIXED_UNIT,
  FAULT_ZERO_TRANSACTION,
  FAULT_NEWEST_TRANSACTION,
  FAULT_LONG_EXCEPTION,
  FAULT_IDLE_DROP,
  FAULT_CLOSES,
  FAULT_FIRST_ONLY,
  /* From here on they are states of a line, and in no list. */
  FAULT_UNPLUGGED,
  FAULT_CLOSED,
  FAULT_KEEPS_REPLIES,
  FAULT_HALF_OPEN,
  FAULT_ONE_CLIENT,
  FAULT_SLOW_START,
  FAULT_ALL,
};

#define FAULT_BIT(kind) (UINT64_C(1) << (kind))
_Static_assert(FAULT_UNPLUGGED <= 64, "a bit for each kind");

struct fault {
  enum fault_kind kind;
  int64_t delay_us, max_delay_us;
  unsigned number; /* of bytes, or an exception code */
  uint8_t stray[STRAY_MAX_BYTES];

  int64_t awake_until_us; /* of `dozes` */
  int count;              /* requests left, or -1 */
  int skip;
  bool reads_only, writes_only, by_address;
  unsigned first, last;
  unsigned function; /* or 0 */
  unsigned over;     /* only requests for more registers or bits; or 0 */
};

struct faults {
  struct fault list[FAULTS_MAX];
  size_t count;
};

/* The faults that one request meets: of each kind, the latest switched on. */
struct effects {
  uint64_t kinds;
  struct fault of[FAULT_UNPLUGGED]; /* valid for the bits in `kinds` */
};

bool sim_faults_add(struct faults *faults, const struct fault *fault,
                    struct error *error);
void sim_faults_mend(struct faults *faults, enum fault_kind kind);
/* Adds to `effects`, and uses up the faults that have a count. */
void sim_faults_meet(struct faults *faults, const struct sim_request *request,
                     struct effects *effects);
/* The fault, or NULL. */
const struct fault *sim_effect(const struct effects *effects,
                               enum fault_kind kind);
uint32_t sim_random(uint64_t *state);
