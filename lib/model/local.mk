lib_libinstrument_la_SOURCES += \
	lib/model/arena.c lib/model/arena.h \
	lib/model/catalog.c lib/model/catalog.h \
	lib/model/charset.c lib/model/charset.h \
	lib/model/coding.c lib/model/coding.h \
	lib/model/decimal.c lib/model/decimal.h \
	lib/model/dictionary.c lib/model/dictionary.h \
	lib/model/document.c lib/model/document.h \
	lib/model/error.c lib/model/error.h \
	lib/model/node.c \
	lib/model/point.c lib/model/point.h \
	lib/model/profile.c lib/model/profile.h \
	lib/model/profile_storage.h \
	lib/model/source.c lib/model/source.h \
	lib/model/syntax.c lib/model/syntax.h \
	lib/model/text.c lib/model/text.h \
	lib/model/value_type.c lib/model/value_type.h \
	lib/model/loader/commands.c \
	lib/model/loader/fields.c \
	lib/model/loader/files.c \
	lib/model/loader/header.c \
	lib/model/loader/links.c \
	lib/model/loader/load.c lib/model/loader/load.h \
	lib/model/loader/loader.h \
	lib/model/loader/meanings.c \
	lib/model/loader/place.c \
	lib/model/loader/repeats.c \
	lib/model/loader/scope.c lib/model/loader/scope.h
