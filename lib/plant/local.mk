lib_libinstrument_la_SOURCES += \
	lib/plant/plant.c lib/plant/plant.h \
	lib/plant/plant_setup.c
