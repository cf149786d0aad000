check_LTLIBRARIES += tests/bus/librig.la
tests_bus_librig_la_SOURCES = \
	tests/bus/rig.c tests/bus/rig.h \
	tests/bus/virtual_link.c tests/bus/virtual_link.h
RIG_LIBS = tests/bus/librig.la $(SUPPORT_LIBS)
