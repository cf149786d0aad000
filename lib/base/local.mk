lib_libinstrument_la_SOURCES += \
	lib/base/arena.c lib/base/arena.h \
	lib/base/charset.c lib/base/charset.h \
	lib/base/civil_time.c lib/base/civil_time.h \
	lib/base/decimal.c lib/base/decimal.h \
	lib/base/dictionary.c lib/base/dictionary.h \
	lib/base/error.c lib/base/error.h \
	lib/base/nearest.c lib/base/nearest.h \
	lib/base/text.c lib/base/text.h \
	lib/base/thread.c lib/base/thread.h \
	lib/base/time_zone.c lib/base/time_zone.h \
	lib/base/time_zone_rule.c lib/base/time_zone_rule.h \
	lib/base/yaml_document.c lib/base/yaml_document.h \
	lib/base/yaml_errors.c lib/base/yaml_errors.h \
	lib/base/yaml_node.c
