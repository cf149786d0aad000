#include "plugins/trial.h"

#include "base/text.h"

static struct {
  struct sink real;
  bool begun;
} self;

/* The threshold plugin would notify of a series that it watches. */
static void send_sample(void *context, const struct sample *sample) {
  if (!self.begun || !sink_ask_threshold(&self.real, sample).exists) {
    self.real.sample(context, sample);
    return;
  }
  const struct identifier *identifier = &sample->identifier;
  char value[NUMBER_TEXT_SIZE];
  sink_log(
      &self.real, LEVEL_INFO,
      "%s: %s-%s is %s; it has a threshold, so a trial does not publish it",
      identifier->instance, identifier->type, identifier->name,
      text_from_number(value, sample->value));
}

static void send_notice(void *context, const struct notice *notice) {
  if (!self.begun)
    self.real.notice(context, notice);
}

struct sink trial_sink(struct sink real) {
  self.real = real;
  real.sample = send_sample;
  real.notice = send_notice;
  return real;
}

void trial_begin(void) { self.begun = true; }
