/* The statements of docs/simulator.md. The caller holds the simulator's lock.
 */
#pragma once

#include "state.h"
#include "words.h"

/* With a `file`, the text starts with its version and errors give the place. */
bool sim_statements_apply(struct sim *sim, const char *text, const char *file,
                          struct error *error);

/* One statement, after its first word. With `check_only` it changes nothing. */
typedef bool statement_fn(struct sim *sim, struct words *words,
                          bool check_only);

statement_fn sim_statement_line, sim_statement_instrument, sim_statement_set,
    sim_statement_unset, sim_statement_clock, sim_statement_logger,
    sim_statement_keypad, sim_statement_unlisted, sim_statement_fault,
    sim_statement_mend, sim_statement_replug, sim_statement_send,
    sim_statement_overhear;

/* Take a name, or refuse it with the nearest one of the right kind. */
bool sim_take_target(struct sim *sim, struct words *words,
                     struct target *target);
struct line *sim_take_line(struct sim *sim, struct words *words);
/* The device comes with its clock and values brought up to now. */
struct device *sim_take_device(struct sim *sim, struct words *words);
