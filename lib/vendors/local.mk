lib_libinstrument_la_SOURCES += \
	lib/vendors/apoelmos.c \
	lib/vendors/endress.c \
	lib/vendors/ht.c \
	lib/vendors/reading.c lib/vendors/reading.h \
	lib/vendors/reading_needs.c \
	lib/vendors/vendor.c lib/vendors/vendor.h
