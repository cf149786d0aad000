/* Two threads that hand a sink its notices and its log lines, each in order, so
 * that no handler can hold up a bus. All calls are safe from any thread. */
#pragma once

#include "bus/sink.h"

struct message_threads;

/* The sink is copied. Its context must last as long as the process, since a
 * thread that hangs in a handler is left behind. */
struct message_threads *message_threads_start(const struct sink *sink,
                                              struct error *error);

void message_threads_log(struct message_threads *threads, enum log_level level,
                         const char *message);
void message_threads_notify(struct message_threads *threads,
                            const struct notice *notice);
/* See sink_receipt(). */
uint64_t message_threads_receipt(struct message_threads *threads);
bool message_threads_have_told(struct message_threads *threads,
                               uint64_t receipt);

/* Gives the handlers `patience_us` for what waits, and logs how many notices
 * they did not get. Nothing is handed to them after it. */
void message_threads_stop(struct message_threads *threads, int64_t patience_us);
/* Once stopped. Takes NULL. */
void message_threads_free(struct message_threads *threads);
