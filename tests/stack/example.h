/* The files of conf.d, as a user would adapt them. */
#pragma once

#define EXAMPLES TEST_SOURCE_DIR "/conf.d"

/* `name` is relative to conf.d. */
char *example_read(const char *name);
/* Replaces every `from`. There must be one, so that an example cannot drift to
 * an address or path that the test did not redirect. */
char *example_adapt(const char *text, const char *from, const char *to);
/* The same, where there need be none. */
char *example_replace(const char *text, const char *from, const char *to);
