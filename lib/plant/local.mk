lib_libinstrument_la_SOURCES += \
	lib/plant/plant.c lib/plant/plant.h \
	lib/plant/plant_setup.c lib/plant/plant_setup.h \
	lib/plant/stock_blocks.c lib/plant/stock_blocks.h \
	lib/plant/stock_buses.c lib/plant/stock_buses.h \
	lib/plant/stock_instruments.c lib/plant/stock_instruments.h \
	lib/plant/stock_names.c lib/plant/stock_names.h \
	lib/plant/stock_profile.c lib/plant/stock_profile.h
