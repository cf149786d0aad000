/* All of tests/support/libsupport.la, and cmocka. A test program links
 * $(SUPPORT_LIBS), which has the simulator, and lists each case with TEST():
 *
 *   static void reads_a_kiln(void **state) {
 *     (void)state;
 *     struct sim *sim = simulator_start("line bus tcp 0; instrument k ht40a
 * 1"); struct collectd *collectd = collectd_start(collectd_one_bus(
 *         simulator_link(sim, "bus"), collectd_instrument("k", "ht40a", 1,
 * ""))); collectd_await_value(collectd, "k/temperature-measured", 23.4);
 *   }
 *
 * A helper that cannot do its job fails the case. What a helper returns belongs
 * to the case and is released when it ends: free nothing. */
#pragma once

#include "tests/support/collectd.h"
#include "tests/support/loopback.h"
#include "tests/support/process.h"
#include "tests/support/random.h"
#include "tests/support/scratch.h"
#include "tests/support/simulator.h"
#include "tests/support/test.h"
