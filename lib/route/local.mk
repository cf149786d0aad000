lib_libinstrument_la_SOURCES += \
	lib/route/newest_value.c lib/route/newest_value.h \
	lib/route/route.c lib/route/route.h \
	lib/route/route_checks.c lib/route/route_checks.h \
	lib/route/route_table.c lib/route/route_table.h
