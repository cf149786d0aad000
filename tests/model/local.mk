check_PROGRAMS += \
	tests/model/arena_test \
	tests/model/catalog_test \
	tests/model/coding_test \
	tests/model/decimal_test \
	tests/model/dictionary_test \
	tests/model/document_test \
	tests/model/error_test \
	tests/model/loader_test \
	tests/model/profile_test \
	tests/model/text_test

MODEL_TEST_LIBS = tests/support/libsupport.la $(LDADD)
tests_model_arena_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_catalog_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_coding_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_decimal_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_dictionary_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_document_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_error_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_loader_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_profile_test_LDADD = $(MODEL_TEST_LIBS)
tests_model_text_test_LDADD = $(MODEL_TEST_LIBS)

EXTRA_DIST += tests/model/loading.h
