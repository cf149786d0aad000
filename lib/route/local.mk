lib_libinstrument_la_SOURCES += \
	lib/route/newest_value.c lib/route/newest_value.h \
	lib/route/route.c lib/route/route.h \
	lib/route/route_checks.c lib/route/route_checks.h \
	lib/route/route_conditions.c lib/route/route_conditions.h \
	lib/route/route_pace.c lib/route/route_pace.h \
	lib/route/route_source.c lib/route/route_source.h \
	lib/route/route_survey.c lib/route/route_survey.h \
	lib/route/route_table.c lib/route/route_table.h \
	lib/route/route_time.h \
	lib/route/route_value.c lib/route/route_value.h \
	lib/route/route_write.c lib/route/route_write.h
