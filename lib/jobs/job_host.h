/* What the jobs need of the program and the computer that they run in. */
#pragma once

#include "bus/sink.h"

enum receipt { RECEIPT_PENDING, RECEIPT_TAKEN, RECEIPT_REFUSED };

/* The way out for logger records, which must arrive whole and in order. Neither
 * call waits. `sender` is any address that tells one caller from the others,
 * and each has one record under way at most. */
struct record_outlet {
  /* `writer` is the one that must take the samples, or "" for any. */
  void (*send)(void *context, const void *sender, const char *writer,
               const struct sample *samples, size_t count);
  /* What has come of the sender's last record. */
  enum receipt (*receipt)(void *context, const void *sender);
  void *context;
};

struct job_host {
  bool trust_clock;
  /* Whether a time service has set the clock. NULL asks the kernel. */
  bool (*is_synchronised)(void);
  /* NULL gives the records to the sink, and counts them as taken. */
  const struct record_outlet *outlet;
};
