lib_libinstrument_la_SOURCES += \
	lib/bus/chores/chore.c lib/bus/chores/chore.h \
	lib/bus/chores/chores.c lib/bus/chores/chores.h \
	lib/bus/chores/civil.c lib/bus/chores/civil.h \
	lib/bus/chores/clock.c lib/bus/chores/clock.h \
	lib/bus/chores/courier.c lib/bus/chores/courier.h \
	lib/bus/chores/datalog.c lib/bus/chores/datalog.h \
	lib/bus/chores/history.c lib/bus/chores/history.h \
	lib/bus/chores/stamps.c lib/bus/chores/stamps.h \
	lib/bus/chores/state.c lib/bus/chores/state.h \
	lib/bus/chores/store.c lib/bus/chores/store.h \
	lib/bus/chores/timekeeper.c lib/bus/chores/timekeeper.h \
	lib/bus/chores/totals.c lib/bus/chores/totals.h \
	lib/bus/chores/watch.c lib/bus/chores/watch.h \
	lib/bus/chores/zone.c lib/bus/chores/zone.h \
	lib/bus/chores/zone_rule.c lib/bus/chores/zone_rule.h
