lib_libinstrument_la_SOURCES += \
	lib/jobs/batch_sending.c lib/jobs/batch_sending.h \
	lib/jobs/clock_sync.c lib/jobs/clock_sync.h \
	lib/jobs/counter_limits.c lib/jobs/counter_limits.h \
	lib/jobs/counter_totals.c lib/jobs/counter_totals.h \
	lib/jobs/counter_tracker.c lib/jobs/counter_tracker.h \
	lib/jobs/counter_window.c lib/jobs/counter_window.h \
	lib/jobs/host_time.c lib/jobs/host_time.h \
	lib/jobs/instrument_jobs.c lib/jobs/instrument_jobs.h \
	lib/jobs/job_host.h \
	lib/jobs/job_task.c lib/jobs/job_task.h \
	lib/jobs/logger_backfill.c lib/jobs/logger_backfill.h \
	lib/jobs/record_delivery.c lib/jobs/record_delivery.h \
	lib/jobs/settings_watch.c lib/jobs/settings_watch.h
