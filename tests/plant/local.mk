check_PROGRAMS += \
	tests/plant/stock_comparison_test \
	tests/plant/stock_test

tests_libtests_la_SOURCES += \
	tests/plant/random_stock.c tests/plant/random_stock.h
