lib_libinstrument_la_SOURCES += \
	lib/model/error.c lib/model/error.h \
	lib/model/text.c lib/model/text.h
