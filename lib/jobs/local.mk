lib_libinstrument_la_SOURCES += \
	lib/jobs/clock_sync.c lib/jobs/clock_sync.h \
	lib/jobs/counter_totals.c lib/jobs/counter_totals.h \
	lib/jobs/instrument_jobs.c lib/jobs/instrument_jobs.h \
	lib/jobs/job_task.c lib/jobs/job_task.h \
	lib/jobs/logger_backfill.c lib/jobs/logger_backfill.h \
	lib/jobs/record_delivery.c lib/jobs/record_delivery.h \
	lib/jobs/settings_watch.c lib/jobs/settings_watch.h
