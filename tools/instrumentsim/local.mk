noinst_LTLIBRARIES += tools/instrumentsim/libsim.la
tools_instrumentsim_libsim_la_LIBADD = -lm
tools_instrumentsim_libsim_la_SOURCES = \
	tools/instrumentsim/agenda.c tools/instrumentsim/agenda.h \
	tools/instrumentsim/apoelmos.c \
	tools/instrumentsim/apoelmos_maps.c \
	tools/instrumentsim/calendar.c tools/instrumentsim/calendar.h \
	tools/instrumentsim/device.c tools/instrumentsim/device.h \
	tools/instrumentsim/dispatch.c tools/instrumentsim/dispatch.h \
	tools/instrumentsim/ecograph.c tools/instrumentsim/ecograph.h \
	tools/instrumentsim/endpoint.c tools/instrumentsim/endpoint.h \
	tools/instrumentsim/exchange.c tools/instrumentsim/exchange.h \
	tools/instrumentsim/fault.c tools/instrumentsim/fault.h \
	tools/instrumentsim/framing.c tools/instrumentsim/framing.h \
	tools/instrumentsim/ht.c \
	tools/instrumentsim/ht_maps.c \
	tools/instrumentsim/image.c tools/instrumentsim/image.h \
	tools/instrumentsim/line.c tools/instrumentsim/line.h \
	tools/instrumentsim/logger.c tools/instrumentsim/logger.h \
	tools/instrumentsim/maps.h \
	tools/instrumentsim/outbox.c tools/instrumentsim/outbox.h \
	tools/instrumentsim/plain.c \
	tools/instrumentsim/protronix.c \
	tools/instrumentsim/pty_settings.c tools/instrumentsim/pty_settings.h \
	tools/instrumentsim/reply.c tools/instrumentsim/reply.h \
	tools/instrumentsim/server.c tools/instrumentsim/server.h \
	tools/instrumentsim/sim.c tools/instrumentsim/sim.h \
	tools/instrumentsim/state.c tools/instrumentsim/state.h \
	tools/instrumentsim/statement.c tools/instrumentsim/statement.h \
	tools/instrumentsim/statement_fault.c \
	tools/instrumentsim/statement_panel.c \
	tools/instrumentsim/statement_setup.c \
	tools/instrumentsim/statement_value.c \
	tools/instrumentsim/value.c tools/instrumentsim/value.h \
	tools/instrumentsim/words.c tools/instrumentsim/words.h

# The files that it takes from the core are built in, so that the linker
# proves that it uses no other.
noinst_LTLIBRARIES += tools/instrumentsim/libsimtext.la
tools_instrumentsim_libsimtext_la_SOURCES = lib/base/error.c lib/base/nearest.c \
	lib/base/text.c
tools_instrumentsim_libsimtext_la_CFLAGS = $(AM_CFLAGS)

bin_PROGRAMS += tools/instrumentsim/instrumentsim
tools_instrumentsim_instrumentsim_SOURCES = \
	tools/instrumentsim/control.c \
	tools/instrumentsim/control.h \
	tools/instrumentsim/main.c
tools_instrumentsim_instrumentsim_LDADD = \
	tools/instrumentsim/libsim.la tools/instrumentsim/libsimtext.la

dist_man_MANS += tools/instrumentsim/instrumentsim.1
