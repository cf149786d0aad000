/* From what collectd says that it publishes to what a query asks for. */
#pragma once

#include "control/description.h"
#include "tools/instrumentctl/dashboard/backend.h"

/* Whole seconds, and at least one. */
int source_step_s(int64_t interval_us);
/* How old the newest value of a series may be. */
int source_fresh_s(int64_t interval_us);

struct source source_of_series(const struct described_series *series);
/* A gauge that the plugin itself publishes for the instrument. */
struct source source_of_health(const struct described_instrument *instrument,
                               const char *type, const char *name);
struct source
source_of_qualities(const struct described_instrument *instrument);
struct source source_of_bus(const struct described_instrument *instrument,
                            const char *type, const char *name);
/* The view of a counter as a rate, which the writer may have stored. */
enum view source_rate_view(const struct page *page);

/* Fails the page if the database would store two series as one. */
void sources_check_names(struct page *page,
                         const struct described_instrument *instruments);
