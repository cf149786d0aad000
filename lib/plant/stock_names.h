/* Stock blocks take any text for a name, and the same one twice. Instruments,
 * buses, series and points do not, so theirs are made from it. */
#pragma once

#include "base/text.h"

typedef bool name_test(const void *context, const char *name);

/* `wish` as text_check_name() takes it, with "_2", "_3" and so on behind it
 * while it is taken. */
void stock_name_choose(char name[NAME_SIZE], const char *wish,
                       name_test *is_taken, const void *context);
/* The same for a point of a profile. */
void stock_name_choose_for_point(char name[NAME_SIZE], const char *wish,
                                 name_test *is_taken, const void *context);
