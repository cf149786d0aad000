check_LTLIBRARIES += tests/bus/librig.la
tests_bus_librig_la_SOURCES = \
	tests/bus/rig.c tests/bus/rig.h \
	tests/bus/virtual_link.c tests/bus/virtual_link.h
RIG_LIBS = tests/bus/librig.la $(SUPPORT_LIBS)

check_PROGRAMS += \
	tests/bus/identify_test \
	tests/bus/manual_test \
	tests/bus/plan_test \
	tests/bus/route_test \
	tests/bus/schedule_test \
	tests/bus/write_test
tests_bus_identify_test_LDADD = $(RIG_LIBS)
tests_bus_manual_test_LDADD = $(RIG_LIBS)
tests_bus_plan_test_LDADD = $(RIG_LIBS)
tests_bus_route_test_LDADD = $(RIG_LIBS)
tests_bus_schedule_test_LDADD = $(RIG_LIBS)
tests_bus_write_test_LDADD = $(RIG_LIBS)
