check_PROGRAMS += \
	tests/jobs/clock_sync_test \
	tests/jobs/counter_totals_test \
	tests/jobs/host_time_test \
	tests/jobs/instrument_jobs_test \
	tests/jobs/logger_backfill_test \
	tests/jobs/record_delivery_test \
	tests/jobs/settings_watch_test \
	tests/jobs/simulated_year_test
