/* Carrying out a request of the control socket. */
#pragma once

#include "control/protocol_words.h"
#include "control/query.h"

/* Appends the whole answer, and logs a change with the client's `uid`. From
 * VERB_STATUS on, this is for the instrument's worker only. A clock is set one
 * write at a time: false means that there is no answer yet, so call again. */
bool answer_query(const struct plant *plant, struct query *query, uid_t uid,
                  struct message *answer);
