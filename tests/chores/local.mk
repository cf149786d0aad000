check_LTLIBRARIES += tests/chores/libkiln.la
tests_chores_libkiln_la_SOURCES = tests/chores/kiln.c tests/chores/kiln.h
KILN_LIBS = tests/chores/libkiln.la $(RIG_LIBS)
EXTRA_DIST += tests/chores/format1.state

check_PROGRAMS += \
	tests/chores/chores_test \
	tests/chores/civil_test \
	tests/chores/clock_test \
	tests/chores/datalog_test \
	tests/chores/history_test \
	tests/chores/receipt_test \
	tests/chores/stamps_test \
	tests/chores/state_test \
	tests/chores/timekeeper_test \
	tests/chores/totals_test \
	tests/chores/watch_test \
	tests/chores/zone_test
tests_chores_chores_test_LDADD = $(KILN_LIBS)
tests_chores_civil_test_LDADD = $(SUPPORT_LIBS)
tests_chores_clock_test_LDADD = $(KILN_LIBS)
tests_chores_datalog_test_LDADD = $(KILN_LIBS)
tests_chores_history_test_LDADD = $(KILN_LIBS)
tests_chores_receipt_test_LDADD = $(KILN_LIBS)
tests_chores_stamps_test_LDADD = $(KILN_LIBS)
tests_chores_state_test_LDADD = $(SUPPORT_LIBS)
tests_chores_timekeeper_test_LDADD = $(KILN_LIBS)
tests_chores_totals_test_LDADD = $(KILN_LIBS)
tests_chores_watch_test_LDADD = $(KILN_LIBS)
tests_chores_zone_test_LDADD = $(SUPPORT_LIBS)

check_LTLIBRARIES += tests/chores/sluggard.la
tests_chores_sluggard_la_SOURCES = tests/chores/sluggard.c
tests_chores_sluggard_la_CPPFLAGS = $(COLLECTD_CPPFLAGS) -D_GNU_SOURCE
tests_chores_sluggard_la_LDFLAGS = $(TEST_MODULE_LDFLAGS)
EXTRA_tests_chores_receipt_test_DEPENDENCIES = tests/chores/sluggard.la
