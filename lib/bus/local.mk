lib_libinstrument_la_SOURCES += \
	lib/bus/bus.c lib/bus/bus.h \
	lib/bus/device.c lib/bus/device.h \
	lib/bus/fetch.c lib/bus/fetch.h \
	lib/bus/health.c lib/bus/health.h \
	lib/bus/identify.c lib/bus/identify.h \
	lib/bus/instrument.c lib/bus/instrument.h \
	lib/bus/load.c lib/bus/load.h \
	lib/bus/mailbox.c lib/bus/mailbox.h \
	lib/bus/neighbours.c lib/bus/neighbours.h \
	lib/bus/plan.c lib/bus/plan.h \
	lib/bus/plant.c lib/bus/plant_setup.c lib/bus/plant.h \
	lib/bus/poll.c lib/bus/poll.h \
	lib/bus/publish.c lib/bus/publish.h \
	lib/bus/route.c lib/bus/route.h \
	lib/bus/routing.c lib/bus/routing.h \
	lib/bus/schedule.c lib/bus/schedule.h \
	lib/bus/series.c lib/bus/series.h \
	lib/bus/sink.c lib/bus/sink.h \
	lib/bus/sweep.c lib/bus/sweep.h \
	lib/bus/wiring.c lib/bus/wiring.h \
	lib/bus/write.c lib/bus/write_check.c lib/bus/write_command.c lib/bus/write.h \
	lib/bus/write_gate.c lib/bus/write_gate.h
