lib_libinstrument_la_SOURCES += \
	lib/instrument/condition_list.c lib/instrument/condition_list.h \
	lib/instrument/conditions.c lib/instrument/conditions.h \
	lib/instrument/count_series.c lib/instrument/count_series.h \
	lib/instrument/health.c lib/instrument/health.h \
	lib/instrument/instrument.c lib/instrument/instrument.h \
	lib/instrument/instrument_list.c lib/instrument/instrument_list.h \
	lib/instrument/notifications.c lib/instrument/notifications.h \
	lib/instrument/poll.c lib/instrument/poll.h \
	lib/instrument/publish.c lib/instrument/publish.h \
	lib/instrument/series.c lib/instrument/series.h \
	lib/instrument/series_conditions.c lib/instrument/series_conditions.h \
	lib/instrument/state_file.c lib/instrument/state_file.h \
	lib/instrument/state_keeper.c lib/instrument/state_keeper.h \
	lib/instrument/stock_data.c lib/instrument/stock_data.h
