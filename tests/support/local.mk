check_PROGRAMS += \
	tests/support/support_test

tests_libtests_la_SOURCES += \
	tests/support/collectd.c tests/support/collectd.h \
	tests/support/kiln.c tests/support/kiln.h \
	tests/support/loopback.c tests/support/loopback.h \
	tests/support/process.c tests/support/process.h \
	tests/support/random.h \
	tests/support/record.c tests/support/record.h \
	tests/support/rig.c tests/support/rig.h \
	tests/support/scratch.c tests/support/scratch.h \
	tests/support/simulator.c tests/support/simulator.h \
	tests/support/support.h \
	tests/support/test.c tests/support/test.h \
	tests/support/virtual_link.c tests/support/virtual_link.h

EXTRA_DIST += \
	tests/support/lsan.supp \
	tests/support/tsan.supp \
	tests/support/valgrind.supp
