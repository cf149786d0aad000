lib_libinstrument_la_SOURCES += \
	lib/model/catalog.c lib/model/catalog.h \
	lib/model/coding.c lib/model/coding.h \
	lib/model/encoding.c lib/model/encoding.h \
	lib/model/loader/addresses.c \
	lib/model/loader/commands.c \
	lib/model/loader/cross_references.c \
	lib/model/loader/includes.c \
	lib/model/loader/load.c lib/model/loader/load.h \
	lib/model/loader/loader.h \
	lib/model/loader/meanings.c \
	lib/model/loader/model_keys.c \
	lib/model/loader/need_chains.c \
	lib/model/loader/point_keys.c \
	lib/model/loader/point_links.c \
	lib/model/loader/point_place.c \
	lib/model/loader/point_values.c \
	lib/model/loader/repeats.c \
	lib/model/loader/scope.c lib/model/loader/scope.h \
	lib/model/loader/together.c \
	lib/model/loader/wire_numbers.c lib/model/loader/wire_numbers.h \
	lib/model/mnemonic.c lib/model/mnemonic.h \
	lib/model/point.c lib/model/point.h \
	lib/model/profile.c lib/model/profile.h \
	lib/model/profile_source.c lib/model/profile_source.h \
	lib/model/profile_storage.h \
	lib/model/value_type.c lib/model/value_type.h
