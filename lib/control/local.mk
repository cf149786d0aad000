lib_libinstrument_la_SOURCES += \
	lib/control/address_clash.c lib/control/address_clash.h \
	lib/control/answer.c lib/control/answer.h \
	lib/control/answer_describe.c \
	lib/control/answer_private.h \
	lib/control/answer_status.c \
	lib/control/client.c lib/control/client.h \
	lib/control/client_connection.c lib/control/client_connection.h \
	lib/control/client_describe.c \
	lib/control/client_private.h \
	lib/control/client_status.c \
	lib/control/description.h \
	lib/control/protocol_words.c lib/control/protocol_words.h \
	lib/control/query.c lib/control/query.h \
	lib/control/request_filter.c lib/control/request_filter.h \
	lib/control/server.c lib/control/server.h \
	lib/control/session.c lib/control/session.h \
	lib/control/socket_file.c lib/control/socket_file.h
