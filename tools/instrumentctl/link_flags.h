/* From flags to the core's settings, and from the core's words to flags. */
#pragma once

#include "device/device.h"
#include "model/catalog.h"
#include "tools/instrumentctl/options.h"

#define SETTINGS_LAST_ADDRESS 247

/* In the order of their enums. */
extern const char *const settings_uart_types[], *const settings_rts_modes[];

/* "none", "even" or "odd" for 'N', 'E' or 'O'. */
const char *settings_parity_name(char parity);

/* --socket, or its default. */
const char *settings_socket(const struct options *options);

/* The built-in models and those of each --profile-dir. */
struct catalog *settings_catalog(const struct options *options,
                                 struct error *error);

/* Changes what the flags name, and leaves the rest. Neither --device nor --host
 * need be given: the link is then a serial line with no port. */
bool settings_link(const struct options *options, struct link_settings *link,
                   struct error *error);
bool settings_device(const struct options *options,
                     struct device_settings *device, struct error *error);

/* Replaces collectd's option names in a message with this tool's flags. */
void settings_reword(char *message, size_t size);
