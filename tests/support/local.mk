check_LTLIBRARIES += tests/support/libsupport.la tests/support/witness.la
tests_support_libsupport_la_SOURCES = \
	tests/support/collectd.c tests/support/collectd.h \
	tests/support/loopback.c tests/support/loopback.h \
	tests/support/process.c tests/support/process.h \
	tests/support/random.h \
	tests/support/record.c tests/support/record.h \
	tests/support/scratch.c tests/support/scratch.h \
	tests/support/simulator.c tests/support/simulator.h \
	tests/support/support.h \
	tests/support/test.c tests/support/test.h
EXTRA_tests_support_libsupport_la_DEPENDENCIES = tests/support/witness.la

# libtool makes a shared object only of what has an -rpath.
TEST_MODULE_LDFLAGS = $(AM_LDFLAGS) -module -avoid-version -rpath $(abs_builddir)

tests_support_witness_la_SOURCES = tests/support/witness.c
tests_support_witness_la_CPPFLAGS = $(COLLECTD_CPPFLAGS) -D_GNU_SOURCE
tests_support_witness_la_LDFLAGS = $(TEST_MODULE_LDFLAGS)

SUPPORT_LIBS = tests/support/libsupport.la tools/instrumentsim/libsim.la $(LDADD)

check_PROGRAMS += tests/support/support_test
tests_support_support_test_LDADD = tests/support/libsupport.la $(CMOCKA_LIBS) -lm

EXTRA_DIST += tests/support/lsan.supp tests/support/tsan.supp \
	tests/support/valgrind.supp
