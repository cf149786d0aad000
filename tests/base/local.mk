check_PROGRAMS += \
	tests/base/arena_test \
	tests/base/civil_time_test \
	tests/base/decimal_test \
	tests/base/dictionary_test \
	tests/base/error_test \
	tests/base/nearest_test \
	tests/base/text_test \
	tests/base/thread_stack_test \
	tests/base/time_zone_test \
	tests/base/yaml_document_test
