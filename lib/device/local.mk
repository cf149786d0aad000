lib_libinstrument_la_SOURCES += \
	lib/device/block_read.c lib/device/block_read.h \
	lib/device/clock.c lib/device/clock.h \
	lib/device/datalog.c lib/device/datalog.h \
	lib/device/device.c lib/device/device.h \
	lib/device/identify.c lib/device/identify.h \
	lib/device/model_checks.c lib/device/model_checks.h \
	lib/device/need_set.c lib/device/need_set.h \
	lib/device/point_sweep.c lib/device/point_sweep.h \
	lib/device/points_in_range.c lib/device/points_in_range.h \
	lib/device/raw_fetch.c lib/device/raw_fetch.h \
	lib/device/read_limits.c lib/device/read_limits.h \
	lib/device/read_plan.c lib/device/read_plan.h \
	lib/device/record_slots.c lib/device/record_slots.h \
	lib/device/record_times.c lib/device/record_times.h \
	lib/device/sweep_decode.c \
	lib/device/sweep_state.h \
	lib/device/write.c lib/device/write.h \
	lib/device/write_check.c \
	lib/device/write_command.c \
	lib/device/write_context.c \
	lib/device/write_gate.c lib/device/write_gate.h \
	lib/device/write_job.h
