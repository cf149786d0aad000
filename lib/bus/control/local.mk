lib_libinstrument_la_SOURCES += \
	lib/bus/control/answer.c \
	lib/bus/control/answer.h \
	lib/bus/control/client.c \
	lib/bus/control/client.h \
	lib/bus/control/client_private.h \
	lib/bus/control/client_status.c \
	lib/bus/control/connection.c \
	lib/bus/control/connection.h \
	lib/bus/control/guard.c \
	lib/bus/control/guard.h \
	lib/bus/control/listener.c \
	lib/bus/control/listener.h \
	lib/bus/control/query.c \
	lib/bus/control/query.h \
	lib/bus/control/server.c \
	lib/bus/control/server.h \
	lib/bus/control/session.c \
	lib/bus/control/session.h \
	lib/bus/control/vacancy.c \
	lib/bus/control/vacancy.h \
	lib/bus/control/words.c \
	lib/bus/control/words.h
