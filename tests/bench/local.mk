EXTRA_DIST += \
	tests/bench/bench \
	tests/bench/deadlines.py \
	tests/bench/plugins.py \
	tests/bench/trial.py \
	tests/bench/wire.py

# BENCH takes the scenes to run, and --brief.
.PHONY: bench
bench: all
	/usr/bin/python3 -B $(srcdir)/tests/bench/bench --build . $(BENCH)
