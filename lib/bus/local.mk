lib_libinstrument_la_SOURCES += \
	lib/bus/bus.c lib/bus/bus.h \
	lib/bus/load.c lib/bus/load.h \
	lib/bus/message_queue.c lib/bus/message_queue.h \
	lib/bus/message_threads.c lib/bus/message_threads.h \
	lib/bus/schedule.c lib/bus/schedule.h \
	lib/bus/sink.c lib/bus/sink.h \
	lib/bus/turns.c lib/bus/turns.h
