/* One request and its reply, without framing, and the standard functions. */
#pragma once

#include "device.h"

#define PDU_MAX_BYTES 253

struct exchange {
  struct sim_request *request;
  const uint8_t *pdu;
  size_t length;
  bool well_formed; /* its length and byte count fit its function */
  uint8_t reply[PDU_MAX_BYTES + 2]; /* with room for a wrong length */
  size_t reply_length;
  int64_t work_us; /* beyond the line's latency */
};

/* Fills in the request's function, address, count, data and `write`. */
void sim_exchange_begin(struct exchange *exchange, struct sim_request *request,
                        const uint8_t *pdu, size_t length);
/* The register or bit that a well-formed write carries at `index`. */
uint16_t sim_exchange_value(const struct exchange *exchange, unsigned index);
bool sim_exchange_touches(const struct exchange *exchange, unsigned address);

void sim_exchange_put_byte(struct exchange *exchange, unsigned byte);
void sim_exchange_put_word(struct exchange *exchange, unsigned word);

/* These return what a vendor's `serve` does. */

/* Replies as to a write that was carried out, or echoes another request. */
int sim_exchange_acknowledge(struct exchange *exchange);
int sim_exchange_read(struct device *device, struct exchange *exchange,
                      enum sim_table table, unsigned limit);
/* Changes nothing. */
int sim_exchange_check_write(struct device *device,
                             const struct exchange *exchange,
                             enum sim_table table, unsigned limit);
/* Writes all of it or none. */
int sim_exchange_write(struct device *device, struct exchange *exchange,
                       enum sim_table table, unsigned limit);
