# What tests load into collectd. libtool makes a shared object only of what has
# an -rpath.
MODULE_LINK = $(AM_LDFLAGS) -module -avoid-version -rpath $(abs_builddir)
MODULE_CPPFLAGS = $(COLLECTD_CPPFLAGS) -D_GNU_SOURCE

check_LTLIBRARIES += tests/modules/laggard.la
tests_modules_laggard_la_CPPFLAGS = $(MODULE_CPPFLAGS)
tests_modules_laggard_la_LDFLAGS = $(MODULE_LINK)

check_LTLIBRARIES += tests/modules/slow_writers.la
tests_modules_slow_writers_la_CPPFLAGS = $(MODULE_CPPFLAGS)
tests_modules_slow_writers_la_LDFLAGS = $(MODULE_LINK)

check_LTLIBRARIES += tests/modules/stuck_lookup.la
tests_modules_stuck_lookup_la_CPPFLAGS = $(MODULE_CPPFLAGS)
tests_modules_stuck_lookup_la_LDFLAGS = $(MODULE_LINK)

check_LTLIBRARIES += tests/modules/stuck_writer.la
tests_modules_stuck_writer_la_CPPFLAGS = $(MODULE_CPPFLAGS)
tests_modules_stuck_writer_la_LDFLAGS = $(MODULE_LINK)

check_LTLIBRARIES += tests/modules/time_service.la
tests_modules_time_service_la_CPPFLAGS = $(MODULE_CPPFLAGS)
tests_modules_time_service_la_LDFLAGS = $(MODULE_LINK)

check_LTLIBRARIES += tests/modules/witness.la
tests_modules_witness_la_CPPFLAGS = $(MODULE_CPPFLAGS)
tests_modules_witness_la_LDFLAGS = $(MODULE_LINK)
