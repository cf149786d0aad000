check_LTLIBRARIES += tests/stack/libstack.la
tests_stack_libstack_la_SOURCES = \
	tests/stack/centre.c tests/stack/centre.h \
	tests/stack/dashboards.c tests/stack/dashboards.h \
	tests/stack/database.c tests/stack/database.h \
	tests/stack/example.c tests/stack/example.h \
	tests/stack/showroom.c tests/stack/showroom.h
STACK_LIBS = tests/stack/libstack.la $(SUPPORT_LIBS) $(JANSSON_LIBS)

check_PROGRAMS += \
	tests/stack/alerts_test \
	tests/stack/plant_test \
	tests/stack/prometheus_test
tests_stack_alerts_test_LDADD = $(STACK_LIBS)
tests_stack_plant_test_LDADD = $(STACK_LIBS)
tests_stack_prometheus_test_LDADD = $(STACK_LIBS)

# The figures of docs/plant.md.
EXTRA_PROGRAMS += tests/stack/sizing
CLEANFILES += tests/stack/sizing$(EXEEXT)
tests_stack_sizing_LDADD = $(STACK_LIBS)
.PHONY: sizing
sizing: all
	$(MAKE) $(AM_MAKEFLAGS) tests/stack/sizing$(EXEEXT)
	tests/stack/sizing$(EXEEXT)

EXTRA_DIST += tests/stack/grafana.ts tests/stack/grafana_schema \
	tests/stack/rules_test.yml

# What belongs to no folder's list. debian/ also holds what its build leaves.
EXTRA_DIST += README.md .ci tools/check tools/demo tools/setup \
	debian/changelog debian/control debian/copyright debian/docs debian/links \
	debian/rules debian/source
